// Package experiments compares WGMV with the exact optima on an instance.
//
// Data flows one way, and each step has a package:
//
//  1. [pliable/datasets.Load] turns a file or a generator into a [pliable/family.Instance]: nodes, links
//     with costs, and a family F of node sets to cover. A researcher can also build an instance in code,
//     with a family of their own.
//  2. [pliable/primaldual.Solve] runs WGMV, and returns a cover with a solution of the dual LP (D).
//  3. A [pliable/lp.Solver] solves the covering LP (P) and (D) exactly, and then proves the ILP optimum
//     by branch-and-cut.
//  4. The instance and these three proofs make a [pliable/certificate.Certificate].
//     [pliable/certificate.Checker.Check] verifies it with code that the solvers do not use.
//  5. [pliable/experiments/results.Row.Fill] reads a result row off the certificate, so a row holds no
//     cost or optimum that lacks a proof. Package results also summarises rows.
//  6. Package [pliable/plots] turns rows into tables, figures and a report.
//
// [Compare] does steps 2 to 5, and [Algorithm.Run] sets another algorithm beside WGMV.
// [pliable/experiments/pipeline.Run] does steps 1 to 5 for a whole suite, as the command does, and
// [pliable/experiments/folders.Open] reads its rows back.
package experiments
