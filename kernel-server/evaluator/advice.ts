/** Adds the right spelling to the errors that JavaScript gives for a name that does not exist. */

import { types } from "node:util";
import { adviseOnMember, adviseOnVariable, assignmentAdvice } from "../python-names.js";
import { definedVariables, peek } from "./variables.js";

const PROVIDED = [
  "np",
  "plot",
  "cuda",
  "dist",
  "display",
  "interact",
  "progress",
  "profile",
  "timeit",
  "input",
];

/** An object and its prototypes, up to any proxy, whose traps would be the user's code. */
function chainOf(value: unknown): object[] {
  const isObject = Object(value) === value && !types.isProxy(value);
  return isObject ? [value as object, ...chainOf(Object.getPrototypeOf(value))] : [];
}

/** It runs no getter, and lists no list's positions. */
function membersOf(path: string): string[] {
  const [first, ...keys] = path.split(".");
  const owner = keys.reduce(
    (held, key) => Object.getOwnPropertyDescriptor(chainOf(held)[0] ?? {}, key)?.value,
    peek(first),
  );
  return chainOf(owner)
    .slice(Array.isArray(owner) || ArrayBuffer.isView(owner) ? 1 : 0)
    .flatMap(Object.getOwnPropertyNames);
}

export function withAdvice(message: string): string {
  const [, unknown] = /^([\p{ID_Continue}$]+) is not defined$/u.exec(message) ?? [];
  if (unknown !== undefined) {
    return adviseOnVariable(
      message,
      unknown,
      [...definedVariables().keys(), ...PROVIDED],
      membersOf,
    );
  }
  const [, owner, member] =
    /^([\p{ID_Continue}$.]+)\.([\p{ID_Continue}$]+) is not a (?:function|constructor)/u.exec(
      message,
    ) ?? [];
  if (member !== undefined) {
    return adviseOnMember(message, owner, member, membersOf);
  }
  const [, field] = /^Cannot set property (shape) of .* only a getter$/s.exec(message) ?? [];
  return (field && assignmentAdvice(field)) ?? message;
}
