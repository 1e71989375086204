package main

import (
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/packages"
)

// A file is a source with its types.
type file struct {
	path string // from the module's root
	text string
	*ast.File
	*packages.Package
}

// A mutant is one change to a file. Its edits put the change behind the switch, where # stands for its number.
type mutant struct {
	file
	line  int
	about string
	edits []edit
}

// An edit replaces the text between two offsets. One that ends an expression has closes set.
type edit struct {
	from, to int
	text     string
	closes   bool
}

func (f file) offset(at token.Pos) int { return f.Fset.Position(at).Offset }

// around returns the mutant that puts two texts around a node.
func (f file) around(node ast.Node, change, before, after string, inside ...edit) mutant {
	from, to := f.offset(node.Pos()), f.offset(node.End())
	return mutant{
		file: f, line: f.Fset.Position(node.Pos()).Line,
		about: fmt.Sprintf("%s in %.100s", change, strings.Join(strings.Fields(f.text[from:to]), " ")),
		edits: append(inside, edit{from: from, to: from, text: before}, edit{from: to, to: to, text: after, closes: true}),
	}
}

// find returns the mutants of some folders and files, but for the files that are named with a minus in front.
// In each file, a mutant must come before those inside it.
func find(targets []string, mutantsOf func(file) ([]mutant, error)) (all []mutant, err error) {
	var patterns []string
	for i, target := range targets {
		targets[i] = filepath.Clean(target)
		if filepath.Ext(target) == ".go" {
			target = filepath.Dir(target)
		}
		if !strings.HasPrefix(target, "-") {
			patterns = append(patterns, "./"+target)
		}
	}
	loaded, err := packages.Load(&packages.Config{Mode: packages.LoadSyntax}, patterns...)
	if err != nil || packages.PrintErrors(loaded) > 0 {
		return nil, cmp.Or(err, errors.New("the code does not compile"))
	}
	slices.SortFunc(loaded, func(a, b *packages.Package) int { return cmp.Compare(a.PkgPath, b.PkgPath) })
	root, _ := os.Getwd() // the packages were found from there
	for _, p := range loaded {
		for i, syntax := range p.Syntax {
			path, _ := filepath.Rel(root, p.CompiledGoFiles[i]) // what cgo has rewritten lies elsewhere, and is left out
			named := slices.Contains(targets, path) || slices.Contains(targets, filepath.Dir(path))
			if !named || slices.Contains(targets, "-"+path) {
				continue
			}
			text, err := os.ReadFile(path)
			if err != nil {
				return nil, err
			}
			own, err := mutantsOf(file{path: path, text: string(text), File: syntax, Package: p})
			if err != nil {
				return nil, err
			}
			all = append(all, own...)
		}
	}
	if all == nil {
		return nil, errors.New("there is nothing to change")
	}
	return all, nil
}

//go:embed switch.go.txt
var theSwitch string

// sources returns the changed files by their paths. The mutants are numbered from 1.
func sources(all []mutant) map[string]string {
	texts, edits := map[string]string{}, map[string][]edit{}
	for i, m := range all {
		texts[m.path] = m.text
		texts[filepath.Join(filepath.Dir(m.path), "mutant.go")] = "package " + m.Package.Name + "\n" + theSwitch
		for _, e := range m.edits {
			e.text = strings.ReplaceAll(e.text, "#", strconv.Itoa(i+1))
			if e.closes { // an inner expression ends before an outer one, and before what follows
				edits[m.path] = slices.Insert(edits[m.path], 0, e)
			} else {
				edits[m.path] = append(edits[m.path], e)
			}
		}
	}
	for path, own := range edits {
		slices.SortStableFunc(own, func(a, b edit) int { return cmp.Or(a.from-b.from, a.to-b.to) })
		for _, e := range slices.Backward(own) {
			texts[path] = texts[path][:e.from] + e.text + texts[path][e.to:]
		}
	}
	return texts
}
