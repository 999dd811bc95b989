"""Unpacks the C++ sources of one package from the index that pip is set to use.

Usage: fetch_source.py NAME==VERSION SHA256 FOLDER

`pip download` would build the package just to read its metadata, so this asks pip's own finder
for the archive instead. That keeps the user's index, proxy and certificates.
"""

import hashlib
import io
import sys
import tarfile
from pathlib import Path, PurePosixPath

from pip._internal.commands import create_command


def download(name: str, version: str) -> bytes:
    command = create_command("download")
    options, _ = command.parse_args(["--no-binary", ":all:"])
    with command.main_context():
        session = command.get_default_session(options)
        finder = command._build_package_finder(options=options, session=session)
        for candidate in finder.find_all_candidates(name):
            if str(candidate.version) == version:
                response = session.get(candidate.link.url_without_fragment)
                response.raise_for_status()
                return response.content
    sys.exit(f"the package index has no source archive of {name} {version}")


def main(requirement: str, sha256: str, folder: str) -> None:
    archive = download(*requirement.split("=="))
    if hashlib.sha256(archive).hexdigest() != sha256:
        sys.exit(f"the archive of {requirement} does not have the expected checksum")
    with tarfile.open(fileobj=io.BytesIO(archive)) as members:
        for member in members:
            parts = PurePosixPath(member.name).parts
            if member.isfile() and parts[1] == "src":
                content = members.extractfile(member).read()
                # The rest of ducc is under the GPL alone, and must stay out of the build.
                if b"BSD-3-Clause" in content or b"Redistribution and use in source" in content:
                    path = Path(folder, *parts[2:])
                    path.parent.mkdir(parents=True, exist_ok=True)
                    path.write_bytes(content)


if __name__ == "__main__":
    main(*sys.argv[1:])
