package main

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"math/rand/v2"
	"slices"
)

// operators returns a mutant for each operator of a file whose value is not a constant. && and || are
// swapped, as are + and -, == and !=, and min and max. An order such as < becomes <= or >=, by a coin.
func operators(f file, random *rand.Rand) (all []mutant) {
	ast.Inspect(f.File, func(node ast.Node) bool {
		if expression, ok := node.(ast.Expr); ok && f.TypesInfo.Types[expression].Value != nil {
			return false
		}
		switch node := node.(type) {
		case *ast.BinaryExpr:
			all = append(all, f.binary(node, random)...)
		case *ast.AssignStmt:
			sums := node.Tok == token.ADD_ASSIGN || node.Tok == token.SUB_ASSIGN
			if term := node.Rhs[0]; sums && f.isNumber(term) && f.TypesInfo.Types[term].Value == nil && !shifts(term) {
				all = append(all, f.around(term, "the other sign for "+node.Tok.String(), "mutantSign(#, ", ")"))
			}
		case *ast.CallExpr:
			all = append(all, f.extreme(node)...)
		}
		return true
	})
	return all
}

func (f file) binary(e *ast.BinaryExpr, random *rand.Rand) []mutant {
	operator := func(text string) edit {
		return edit{from: f.offset(e.OpPos), to: f.offset(e.OpPos) + len(e.Op.String()), text: text}
	}
	swap := func(other token.Token, before, after string, inside ...edit) []mutant {
		return []mutant{f.around(e, fmt.Sprint(e.Op, " to ", other), before, after, inside...)}
	}
	const flip = "(mutantIs(#) != ("
	switch e.Op {
	case token.LAND, token.LOR: // by De Morgan's law
		return swap(opposite[e.Op], flip+flip, "))))", operator("))"+e.Op.String()+flip))
	case token.ADD, token.SUB:
		if !f.isNumber(e) || shifts(e) {
			return nil
		}
		function := map[token.Token]string{token.ADD: "mutantAdd", token.SUB: "mutantSubtract"}[e.Op]
		return swap(opposite[e.Op], function+"(#, ", ")", operator(","))
	case token.LSS, token.LEQ, token.GTR, token.GEQ:
		if random.IntN(2) == 0 && !shifts(e) {
			function := "mutantLess"
			if e.Op == token.GTR || e.Op == token.GEQ {
				function = "mutantGreater"
			}
			orEqual := e.Op == token.LEQ || e.Op == token.GEQ
			return swap(boundary[e.Op], fmt.Sprintf("%s(#, %t, ", function, orEqual), ")", operator(","))
		}
		return swap(opposite[e.Op], flip, "))")
	case token.EQL, token.NEQ:
		return swap(opposite[e.Op], flip, "))")
	}
	return nil
}

var opposite = map[token.Token]token.Token{
	token.LAND: token.LOR, token.LOR: token.LAND, token.ADD: token.SUB, token.SUB: token.ADD,
	token.EQL: token.NEQ, token.NEQ: token.EQL,
	token.LSS: token.GEQ, token.GEQ: token.LSS, token.GTR: token.LEQ, token.LEQ: token.GTR,
}

var boundary = map[token.Token]token.Token{
	token.LSS: token.LEQ, token.LEQ: token.LSS, token.GTR: token.GEQ, token.GEQ: token.GTR,
}

// extreme returns the mutant of a call of min or max.
func (f file) extreme(call *ast.CallExpr) []mutant {
	name, _ := call.Fun.(*ast.Ident)
	builtin, _ := f.TypesInfo.Uses[name].(*types.Builtin)
	if builtin == nil || name.Name != "min" && name.Name != "max" || slices.ContainsFunc(call.Args, shifts) {
		return nil
	}
	head := edit{
		from: f.offset(call.Pos()), to: f.offset(call.Lparen) + 1,
		text: fmt.Sprintf("mutantExtreme(#, %t, ", name.Name == "min"),
	}
	return []mutant{f.around(call, "the other extreme for "+name.Name, "", "", head)}
}

func (f file) isNumber(e ast.Expr) bool {
	basic, _ := f.TypesInfo.TypeOf(e).Underlying().(*types.Basic)
	return basic != nil && basic.Info()&types.IsNumeric != 0
}

// shifts reports whether an expression shifts a literal. That takes its type
// from where it stands, and would get another as the argument of a generic function.
func shifts(e ast.Expr) (found bool) {
	ast.Inspect(e, func(node ast.Node) bool {
		if shift, ok := node.(*ast.BinaryExpr); ok && shift.Op == token.SHL {
			_, isLiteral := shift.X.(*ast.BasicLit)
			found = found || isLiteral
		}
		return !found
	})
	return found
}
