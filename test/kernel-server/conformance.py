"""Jupyter's own test of a kernel, with every sample filled in. conformance.test.ts runs it."""

import os
import unittest

import jupyter_kernel_test
import pexpect

KERNEL = os.environ["KERNEL"]


class Protocol(jupyter_kernel_test.KernelTests):
    kernel_name = KERNEL
    language_name = "typescript"
    file_extension = ".ts"
    code_hello_world = 'console.log("hello, world")'
    code_stderr = 'console.error("oops")'
    completion_samples = ({"text": "np.linsp", "matches": ["linspace"]},)
    complete_code_samples = ("1", "function f() {\n}", "%who", "np.sum?")
    incomplete_code_samples = ("function f() {", "`open", "np.sum(")
    invalid_code_samples = ("1 +* 2)",)
    code_page_something = "np.sum?"
    code_generate_error = 'throw new Error("no")'
    code_execute_result = (
        {"code": "6 * 7", "result": "42"},
        {"code": "np.arange(2) + 1", "result": "array([1, 2])"},
    )
    code_display_data = (
        {"code": 'display.html("<b>x</b>")', "mime": "text/html"},
        {"code": "plot.line([1, 2]); 0", "mime": "image/svg+xml"},
    )
    code_history_pattern = "6 ? 7*"
    supported_history_operations = ("tail", "range", "search")
    code_inspect_sample = "np.linspace"
    code_clear_output = "display.clear()"


class Welcome(jupyter_kernel_test.IopubWelcomeTests):
    kernel_name = KERNEL
    support_iopub_welcome = True


class Console(unittest.TestCase):
    def test_a_terminal_session(self):
        flags = ["console", "--kernel", KERNEL, "--simple-prompt", "--no-confirm-exit"]
        terminal = pexpect.spawn("jupyter", flags, encoding="utf8", timeout=60)
        self.addCleanup(terminal.close, force=True)
        for prompt, line in [
            (r"In \[1\]:", 'const n = Number(input("How " + "many? "))'),
            ("How many", "3"),
            (r"In \[2\]:", "np.arange(n) * 2"),
            (r"array\(\[0, 2, 4\]\).*In \[3\]:", "np.linspace?"),
        ]:
            terminal.expect(prompt)
            terminal.sendline(line)
        terminal.expect(r"evenly spaced.*In \[4\]:")
        terminal.sendeof()
        terminal.expect(pexpect.EOF)


if __name__ == "__main__":
    unittest.main()
