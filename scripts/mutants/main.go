// Mutants switches off each refusal of the checker in turn, and lists those that no test notices.
// It exits with 1 if there are any. Run it from the module's root, by `make mutants`.
//
// A refusal is each alternative of the condition of an if statement that calls refuse or exceeded,
// and each statement that calls a function whose name starts with "check". All of them are put behind
// one switch in an overlay of the sources, so the tests are compiled once and no file is changed.
package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const (
	folder   = "certificate"
	tests    = "^TestRefus" // the quick ones, which exist for this
	patience = time.Minute  // without a limit, the checker may never end
)

const theSwitch = `package certificate

import (
	"os"
	"strconv"
)

var mutant, _ = strconv.Atoi(os.Getenv("MUTANT"))
`

// A site is a refusal in the source.
type site struct {
	place       token.Position
	end         int // the offset after it
	text        string
	isStatement bool
}

func main() {
	log.SetFlags(0)
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() (err error) {
	scratch, err := os.MkdirTemp("", "mutants")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	binary, sites, err := compile(scratch)
	if err != nil {
		return err
	}
	if !passes(binary, 0) {
		return errors.New("the tests fail with no refusal switched off")
	}
	unnoticed := 0
	for i, s := range sites {
		if passes(binary, i+1) {
			fmt.Printf("%s:%d: no test fails without: %s\n", s.place.Filename, s.place.Line, s.text)
			unnoticed++
		}
	}
	if unnoticed > 0 || len(sites) == 0 {
		return fmt.Errorf("%d of %d refusals are not tested", unnoticed, len(sites))
	}
	fmt.Printf("Each of the %d refusals has a test that fails without it.\n", len(sites))
	return nil
}

// passes runs the tests with one refusal switched off, or with none for 0.
func passes(binary string, mutant int) bool {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	command := exec.CommandContext(ctx, binary, "-test.run", tests, "-test.failfast")
	command.Dir = folder
	command.Env = append(os.Environ(), fmt.Sprint("MUTANT=", mutant))
	return command.Run() == nil
}

// compile builds the tests with the switch, which numbers the sites from 1.
func compile(scratch string) (binary string, all []site, err error) {
	paths, _ := filepath.Glob(filepath.Join(folder, "*.go")) // the pattern is valid
	sources := map[string]string{filepath.Join(folder, "mutant.go"): theSwitch}
	for _, path := range paths {
		if strings.HasSuffix(path, "_test.go") {
			continue
		}
		source, err := os.ReadFile(path)
		if err != nil {
			return "", nil, err
		}
		sites, err := refusals(path, string(source))
		if err != nil {
			return "", nil, err
		}
		sources[path] = withSwitches(string(source), sites, len(all)+1)
		all = append(all, sites...)
	}
	replace := map[string]string{}
	for path, source := range sources {
		replace[path] = filepath.Join(scratch, filepath.Base(path))
		err = errors.Join(err, os.WriteFile(replace[path], []byte(source), 0o600))
	}
	overlay, binary := filepath.Join(scratch, "overlay.json"), filepath.Join(scratch, "tests")
	text, _ := json.Marshal(map[string]any{"Replace": replace}) // a map of strings always encodes
	if err := errors.Join(err, os.WriteFile(overlay, text, 0o600)); err != nil {
		return "", nil, err
	}
	build := exec.Command("go", "test", "-c", "-vet", "off", "-overlay", overlay, "-o", binary, "./"+folder)
	build.Stderr = os.Stderr
	return binary, all, build.Run()
}

// refusals returns the sites of a file. A call of refuse that no if statement guards is an error,
// since it could not be switched off.
func refusals(path, source string) (sites []site, err error) {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, path, source, 0)
	if err != nil {
		return nil, err
	}
	add := func(node ast.Node, isStatement bool) {
		start, end := files.Position(node.Pos()), files.Position(node.End()).Offset
		sites = append(sites, site{place: start, end: end, text: source[start.Offset:end], isStatement: isStatement})
	}
	guarded := map[ast.Stmt]bool{}
	ast.Inspect(file, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.FuncDecl:
			return node.Name.Name != "refuse" // the decoder's only adds the line
		case *ast.IfStmt:
			if len(node.Body.List) == 1 && isRefusal(node.Body.List[0]) {
				guarded[node.Body.List[0]] = true
				for _, alternative := range alternatives(node.Cond) {
					add(alternative, false)
				}
			}
		case *ast.ExprStmt:
			if strings.HasPrefix(callee(node), "check") {
				add(node, true)
			}
			if isRefusal(node) && !guarded[node] {
				err = fmt.Errorf("%s: a refusal must be the only statement of an if", files.Position(node.Pos()))
			}
		}
		return true
	})
	return sites, err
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

// withSwitches puts each site behind its number.
func withSwitches(source string, sites []site, firstNumber int) string {
	type insertion struct {
		offset int
		text   string
	}
	var insertions []insertion
	for i, s := range sites {
		before, after := fmt.Sprintf("mutant != %d && (", firstNumber+i), ")"
		if s.isStatement {
			before, after = fmt.Sprintf("if mutant != %d {", firstNumber+i), "}"
		}
		insertions = append(insertions, insertion{s.place.Offset, before}, insertion{s.end, after})
	}
	slices.SortStableFunc(insertions, func(a, b insertion) int { return cmp.Compare(b.offset, a.offset) })
	for _, at := range insertions {
		source = source[:at.offset] + at.text + source[at.offset:]
	}
	return source
}
