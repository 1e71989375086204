package main

import (
	"fmt"
	"go/ast"
	"go/token"
	"strings"
)

// refusals returns a mutant for each refusal of the checker: each alternative of the condition of an if
// statement that calls refuse or exceeded, and each statement that calls a function whose name starts with
// "check". A call of refuse that no if statement guards is an error, since it could not be switched off.
func refusals(f file) (all []mutant, err error) {
	const change = "no refusal"
	guarded := map[ast.Stmt]bool{}
	ast.Inspect(f.File, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.FuncDecl:
			return node.Name.Name != "refuse" // the decoder's only adds the line
		case *ast.IfStmt:
			if len(node.Body.List) == 1 && isRefusal(node.Body.List[0]) {
				guarded[node.Body.List[0]] = true
				for _, alternative := range alternatives(node.Cond) {
					all = append(all, f.around(alternative, change, "!mutantIs(#) && (", ")"))
				}
			}
		case *ast.ExprStmt:
			if strings.HasPrefix(callee(node), "check") {
				all = append(all, f.around(node, change, "if !mutantIs(#) {", "}"))
			}
			if isRefusal(node) && !guarded[node] {
				err = fmt.Errorf("%s: a refusal must be the only statement of an if", f.Fset.Position(node.Pos()))
			}
		}
		return true
	})
	return all, err
}

func isRefusal(s ast.Stmt) bool { return callee(s) == "refuse" || callee(s) == "exceeded" }

// callee returns the name of the function or method that a statement calls, if it is a call.
func callee(s ast.Stmt) string {
	statement, ok := s.(*ast.ExprStmt)
	if !ok {
		return ""
	}
	call, ok := statement.X.(*ast.CallExpr)
	if !ok {
		return ""
	}
	switch f := call.Fun.(type) {
	case *ast.Ident:
		return f.Name
	case *ast.SelectorExpr:
		return f.Sel.Name
	}
	return ""
}

// alternatives splits a condition at its outermost ||.
func alternatives(condition ast.Expr) []ast.Expr {
	if either, ok := condition.(*ast.BinaryExpr); ok && either.Op == token.LOR {
		return append(alternatives(either.X), alternatives(either.Y)...)
	}
	return []ast.Expr{condition}
}
