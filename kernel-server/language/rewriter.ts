/** Walks a cell or a file, and hands each kind of syntax to the code that rewrites it. */
import type TS from "typescript";
import { at, call, define, isNumber, make, resumed, sequence, text } from "./emit.js";
import { planLoop } from "./loops.js";
import { mirrorName, type Names } from "./names.js";
import type { Proof } from "./proof.js";
import { rewriteAssignment, rewriteIncrement } from "./rewrite-assignments.js";
import { rewriteFormula } from "./rewrite-formulas.js";
import { keepsBrackets, rewriteElement } from "./rewrite-indexing.js";
import { operate, rewriteCall, rewritePrefix } from "./rewrite-operators.js";
import { isMirrored, mirror, type Rewriting, Saved } from "./rewriting.js";
import { withSharedVars } from "./shared-vars.js";
import {
  arrayOperator,
  isArrayPrefix,
  isAssignment,
  isCallee,
  isIncrement,
  isReference,
  isTested,
  unwrapped,
  writerOf,
} from "./syntax.js";
import { ts } from "./typescript.js";

function isLoop(node: TS.Node): boolean {
  return ts.isIterationStatement(node, true) && !ts.isLabeledStatement(node.parent);
}

/** A call whose only point, as a statement, is to show its result. */
function isShowingCall(node: TS.Expression): boolean {
  if (!ts.isCallExpression(node)) {
    return ts.isAwaitExpression(node) && isShowingCall(node.expression);
  }
  const callee = node.expression;
  return ts.isPropertyAccessExpression(callee)
    ? ts.isIdentifier(callee.expression) && callee.expression.text === "plot"
    : ts.isIdentifier(callee) && ["profile", "timeit"].includes(callee.text);
}

export class Rewriter implements Rewriting {
  readonly context: TS.TransformationContext;
  readonly checker: TS.TypeChecker;
  readonly names: Names;
  proof: Proof;
  mirrors: ReadonlySet<string> | null = null;

  constructor(
    context: TS.TransformationContext,
    checker: TS.TypeChecker,
    names: Names,
    proof: Proof,
  ) {
    this.context = context;
    this.checker = checker;
    this.names = names;
    this.proof = proof;
  }

  visit<T extends TS.Node>(node: T): T extends TS.Expression ? TS.Expression : T;
  visit(node: TS.Node): TS.Node {
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) {
      return node;
    }
    if (
      ts.isInterfaceDeclaration(node) ||
      ts.isImportDeclaration(node) ||
      ts.isExportDeclaration(node)
    ) {
      return node;
    }
    const rewritten = ts.isExpression(node) ? this.#expression(node) : this.#other(node);
    const result =
      rewritten === undefined
        ? this.#children(node)
        : rewritten === node
          ? node
          : at(node, rewritten);
    if (
      ts.isExpression(node) &&
      ts.isExpression(result) &&
      isTested(node) &&
      this.proof.mayBeArray(node)
    ) {
      return at(node, call("truth", result));
    }
    return result;
  }

  #children<T extends TS.Node>(node: T): T {
    const rewritten = ts.visitEachChild(node, (child) => this.visit(child), this.context);
    return withSharedVars(this.names, node, rewritten);
  }

  #expression(node: TS.Expression): TS.Expression | undefined {
    if (ts.isIdentifier(node)) {
      return isReference(node) ? this.#reference(node) : node;
    }
    if (ts.isBinaryExpression(node)) {
      if (isAssignment(node)) {
        return rewriteAssignment(this, node);
      }
      const operator = arrayOperator(node);
      return operator && !this.proof.isPrimitive(node) ? operate(this, node, operator) : undefined;
    }
    if (ts.isPrefixUnaryExpression(node) && isArrayPrefix(node)) {
      return this.proof.isPrimitive(node)
        ? undefined
        : (rewriteFormula(this, node) ?? rewritePrefix(this, node));
    }
    if (isIncrement(node)) {
      return rewriteIncrement(this, node);
    }
    if (ts.isElementAccessExpression(node)) {
      return keepsBrackets(this, node) ? undefined : rewriteElement(this, node);
    }
    if (ts.isCallExpression(node)) {
      return this.#call(node);
    }
    if (ts.isAwaitExpression(node)) {
      return resumed(this.#children(node));
    }
    const operand = ts.isTypeOfExpression(node) ? unwrapped(node.expression) : node;
    if (
      ts.isIdentifier(operand) &&
      this.names.isSessionVariable(operand) &&
      !this.names.declarationOf(operand)
    ) {
      return make.createTypeOfExpression(call("peek", text(operand.text)));
    }
    return undefined;
  }

  #reference(node: TS.Identifier): TS.Expression {
    if (isMirrored(this, node)) {
      return mirror(node.text);
    }
    const value = this.names.reference(node);
    if (value !== node && writerOf(node) !== undefined && this.names.isConstant(node)) {
      return make.createPropertyAccessExpression(call("constant", value, text(node.text)), "value");
    }
    // Calling a box's property would pass the box as `this`.
    return value !== node && isCallee(node)
      ? make.createParenthesizedExpression(make.createComma(make.createNumericLiteral(0), value))
      : value;
  }

  #call(node: TS.CallExpression): TS.Expression | undefined {
    if (node.expression.kind === ts.SyntaxKind.ImportKeyword) {
      return this.names.cell === null
        ? undefined
        : call("import", ...node.arguments.map((value) => this.visit(value)));
    }
    return rewriteCall(this, node);
  }

  #other(node: TS.Node): TS.Node | undefined {
    if (ts.isShorthandPropertyAssignment(node) && this.names.isSessionVariable(node.name)) {
      const value = this.#reference(node.name);
      const fallback = node.objectAssignmentInitializer;
      return make.createPropertyAssignment(
        node.name,
        fallback ? make.createAssignment(value, this.visit(fallback)) : value,
      );
    }
    if (ts.isThrowStatement(node)) {
      return make.updateThrowStatement(node, at(node, call("thrown", this.visit(node.expression))));
    }
    if (ts.isExpressionStatement(node) && isShowingCall(node.expression)) {
      return make.updateExpressionStatement(node, call("discarded", this.visit(node.expression)));
    }
    if (ts.isForOfStatement(node) && node.awaitModifier !== undefined) {
      return this.#waitingLoop(node);
    }
    return this.mirrors === null && isLoop(node) ? this.#loop(node as TS.Statement) : undefined;
  }

  /** Each turn of `for await` resumes in the cell that entered the loop. */
  #waitingLoop(node: TS.ForOfStatement): TS.Statement {
    const loop = this.#children(node);
    const saved = new Saved(this);
    const resumption = call("resumed", saved.save(call("currentCell")));
    const body = make.createBlock([make.createExpressionStatement(resumption), loop.statement]);
    const source = sequence(...saved.steps, loop.expression);
    return make.updateForOfStatement(loop, loop.awaitModifier, loop.initializer, source, body);
  }

  #copy(loop: TS.Statement, proof: Proof, mirrors: ReadonlySet<string>): TS.Statement {
    const outer = this.proof;
    this.proof = proof;
    this.mirrors = mirrors;
    const copy = this.#children(loop);
    this.proof = outer;
    this.mirrors = null;
    return copy;
  }

  /** Whether a loop uses nothing of the cell's function: no labels, locals or `var`. */
  #canStandAlone(loop: TS.Statement): boolean {
    const declared = [...(this.names.cell?.declared.values() ?? [])];
    return (
      this.names.cell !== null &&
      ts.isSourceFile(loop.parent) &&
      declared.every(({ kind }) => kind !== "nested")
    );
  }

  /** Inside a cell that awaits, V8 runs the same loop 4 times slower. */
  #inOwnFunction(build: () => TS.Block): TS.Statement {
    this.context.startLexicalEnvironment();
    const block = build();
    const body = make.createBlock([...(this.context.endLexicalEnvironment() ?? []), block], true);
    const run = make.createFunctionExpression(
      undefined,
      undefined,
      "$loop",
      undefined,
      [],
      undefined,
      body,
    );
    return make.createExpressionStatement(make.createCallExpression(run, undefined, []));
  }

  /** Emits a fast copy of the loop behind checks on entry, and a general one; see loops.ts. */
  #loop(loop: TS.Statement): TS.Statement | undefined {
    const plan = planLoop(loop, this.proof, this.names);
    if (plan === null) {
      return undefined;
    }
    const mirrored = plan.checks.filter((check) => check.mirrored).map(({ name }) => name.text);
    const locals = mirrored.map((name) =>
      define(mirrorName(name), this.names.box(name), ts.NodeFlags.Let),
    );
    const makeFast = (): TS.Block =>
      make.createBlock(
        [...locals, this.#copy(loop, this.proof.assuming(plan.assumptions), new Set(mirrored))],
        true,
      );
    const fast = this.#canStandAlone(loop) ? this.#inOwnFunction(makeFast) : makeFast();
    const tests = plan.checks.map(({ name, assumption }) => {
      const value = this.names.isSessionVariable(name)
        ? call("peek", text(name.text))
        : make.createIdentifier(name.text);
      return assumption === "number" ? isNumber(value) : call("isView", value);
    });
    if (tests.length === 0) {
      return fast;
    }
    const general = this.#copy(
      loop,
      this.proof.assuming(new Map(), mirrored.length === 0),
      new Set(),
    );
    return make.createIfStatement(tests.reduce(make.createLogicalAnd), fast, general);
  }
}
