package lp

import (
	"bufio"
	"fmt"
	"io"
	"math/big"
	"strconv"

	"pliable/family"
	"pliable/internal/number/exact"
	"pliable/lp/internal/relax"
)

// A Model is one of the problems that can be exported.
type Model string

// The models. Link i is the variable x<i>, and cut i is y<i>, counted from 1.
const (
	Primal Model = "primal"
	Dual   Model = "dual"
	ILP    Model = "ilp"
)

// program is a model in the terms of the file formats. Every coefficient is 1.
type program struct {
	maximise, binary bool
	variable, row    string // the letters that names start with
	objective, rhs   []string
	meets            func(row, variable int) bool
}

func newProgram(in *family.Instance, cuts []family.Set, model Model) program {
	costs, ones := make([]string, len(in.Links)), make([]string, len(cuts))
	for e, l := range in.Links {
		cost := big.NewRat(l.Cost, 1)
		if in.CostUnit != nil {
			cost.Mul(cost, in.CostUnit)
		}
		costs[e] = exact.Decimal(cost)
	}
	for i := range ones {
		ones[i] = "1"
	}
	t := relax.NewTable(len(in.Nodes), relax.Listing{Sets: cuts})
	covers := func(cut, link int) bool { return t.Covers(in.Links[link], cut) }
	if model == Dual {
		transposed := func(link, cut int) bool { return covers(cut, link) }
		return program{maximise: true, variable: "y", row: "link", objective: ones, rhs: costs, meets: transposed}
	}
	return program{binary: model == ILP, variable: "x", row: "cut", objective: costs, rhs: ones, meets: covers}
}

// WriteLP writes a model over the given cuts in CPLEX LP format. There must be
// a cut and a link, since the format has no empty models.
func WriteLP(w io.Writer, in *family.Instance, cuts []family.Set, model Model) error {
	p, out := newProgram(in, cuts, model), &printer{Writer: bufio.NewWriter(w)}
	goal, relation := "Minimize", " >= "
	if p.maximise {
		goal, relation = "Maximize", " <= "
	}
	out.print(goal, "\n value:")
	for j, c := range p.objective {
		out.term(j, " + ", c, " ", p.variable, strconv.Itoa(j+1))
	}
	out.print("\nSubject To\n")
	for i, rhs := range p.rhs {
		out.print(" ", p.row, strconv.Itoa(i+1), ":")
		terms := 0
		for j := range p.objective {
			if p.meets(i, j) {
				out.term(terms, " + ", p.variable, strconv.Itoa(j+1))
				terms++
			}
		}
		if terms == 0 {
			out.print(" 0 ", p.variable, "1")
		}
		out.print(relation, rhs, "\n")
	}
	if p.binary {
		out.print("Binary\n")
		for j := range p.objective {
			out.term(j, " ", p.variable, strconv.Itoa(j+1))
		}
		out.print("\n")
	}
	out.print("End\n")
	return out.Flush()
}

// WriteMPS writes a model over the given cuts in free MPS format. Solvers do not
// agree on how that format says "maximise", so (D) minimises -Σy.
func WriteMPS(w io.Writer, in *family.Instance, cuts []family.Set, model Model) error {
	p, out := newProgram(in, cuts, model), &printer{Writer: bufio.NewWriter(w)}
	sign, relation := "", "G"
	if p.maximise {
		sign, relation = "-", "L"
		out.print("* This minimises the negative of the objective of (D).\n")
	}
	out.print("NAME ", string(model), " FREE\nROWS\n N value\n")
	for i := range p.rhs {
		out.print(" ", relation, " ", p.row, strconv.Itoa(i+1), "\n")
	}
	out.print("COLUMNS\n")
	if p.binary {
		out.print(" marker 'MARKER' 'INTORG'\n")
	}
	for j, c := range p.objective {
		name := fmt.Sprint(" ", p.variable, j+1, " ")
		out.print(name, "value ", sign, c, "\n")
		for i := range p.rhs {
			if p.meets(i, j) {
				out.print(name, p.row, strconv.Itoa(i+1), " 1\n")
			}
		}
	}
	if p.binary {
		out.print(" marker 'MARKER' 'INTEND'\n")
	}
	out.print("RHS\n")
	for i, rhs := range p.rhs {
		out.print(" rhs ", p.row, strconv.Itoa(i+1), " ", rhs, "\n")
	}
	if p.binary {
		out.print("BOUNDS\n")
		for j := range p.objective {
			out.print(" UP bound ", p.variable, strconv.Itoa(j+1), " 1\n")
		}
	}
	out.print("ENDATA\n")
	return out.Flush()
}

// printer leaves write errors to Flush, which returns the first.
type printer struct{ *bufio.Writer }

func (p *printer) print(words ...string) {
	for _, word := range words {
		_, _ = p.WriteString(word)
	}
}

// term prints the i-th term of a sum, keeping lines short.
func (p *printer) term(i int, words ...string) {
	const termsPerLine = 8
	if i > 0 && i%termsPerLine == 0 {
		p.print("\n ")
	}
	p.print(words...)
}
