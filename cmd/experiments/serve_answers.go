package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"pliable/certificate"
	"pliable/cmd/experiments/internal/rival"
	"pliable/datasets"
	"pliable/experiments"
	"pliable/experiments/results"
	"pliable/family"
	"pliable/internal/families/oracle"
	"pliable/internal/figure"
	"pliable/internal/number/exact"
	"pliable/plots"
)

// solve does what the command solve does, and names links by their numbers.
func (s *server) solve(ctx context.Context, r request) (object, error) {
	cmd := &cobra.Command{}
	cmd.SetContext(ctx)
	cmd.SetErr(s.notes)
	f := addSolveFlags(cmd)
	if err := cmd.Flags().Parse(r.Flags); err != nil {
		return nil, err
	}
	f.Name = r.Name
	rivals, err := f.check(cmd)
	if err != nil {
		return nil, err
	}
	found, err := f.solve(cmd, r.Source)
	if err != nil {
		return nil, err
	}
	if err := f.runRivals(cmd, found, rivals, &s.child); err != nil {
		return nil, err
	}
	if err := f.writeFiles(cmd, found); err != nil {
		return nil, err
	}
	return describeSolution(found, r)
}

func describeSolution(found *solution, r request) (object, error) {
	o := object{{"row", columnsOf(found.Row)}, {"headline", headline(&found.Row)}}
	c := found.Certificate
	if c == nil {
		return o, nil
	}
	if r.Certify {
		var text bytes.Buffer
		if err := c.Write(&text, false); err != nil {
			return nil, err
		}
		o = append(o, member{"certificate", json.RawMessage(text.Bytes())})
	} else if r.State {
		o = append(o, member{"instance", c.Instance})
	}
	if c.WGMV == nil {
		return o, nil
	}
	others, optimum := []object{}, c.Values().Opt
	for _, other := range found.others {
		others = append(others, describeAnswer(other, optimum))
	}
	return append(o, member{"algorithms", others}, member{"exact", fractionsOf(c)}), nil
}

// describeAnswer gives an algorithm's cost and ratio as fractions. The optimum may be nil.
func describeAnswer(a rival.Answer, optimum *big.Rat) object {
	cost, _ := new(big.Rat).SetString(string(a.Row.Cost))
	return object{
		{"name", a.Row.Algorithm}, {"status", a.Row.Status}, {"detail", a.Row.Detail}, {"seconds", a.Row.Seconds},
		{"cost", cost}, {"ratio", exact.Quotient(cost, optimum)}, {"links", a.Links},
	}
}

func (s *server) open(stated *certificate.Instance) error {
	s.instance = nil
	if stated == nil {
		return errors.New("the request has no instance")
	}
	loaded, err := datasets.FromCertificate(&certificate.Certificate{Instance: *stated})
	if err == nil {
		s.instance = loaded.Instance
	}
	return err
}

// ask answers a question about the open instance.
func (s *server) ask(ctx context.Context, r request) (any, error) {
	if s.instance == nil {
		return nil, errors.New("no instance is open")
	}
	switch r.Do {
	case "cuts":
		return oracle.Cuts(ctx, s.instance)
	case "score":
		given := func(context.Context, *family.Instance) ([]int, error) { return r.Links, nil }
		var a rival.Answer
		a.Row, a.Links = experiments.Algorithm{Name: r.Name, Cover: given}.Run(ctx, s.instance)
		optimum, _ := new(big.Rat).SetString(r.Optimum)
		return describeAnswer(a, optimum), nil
	}
	cores, err := oracle.Cores(ctx, s.instance, r.Links)
	if r.Do == "covers" {
		return len(cores) == 0, err
	}
	return cores, err
}

// sourcesOf returns the networks of a folder or of a file of many, or else the source itself.
func sourcesOf(source string) (sources []string, err error) {
	files := []string{source}
	if info, missing := os.Stat(source); missing == nil && info.IsDir() {
		files, _, err = datasets.Files(source)
	}
	for _, file := range files {
		sources = append(sources, datasets.Sources(file)...)
	}
	if err == nil && sources == nil {
		err = fmt.Errorf("%s has no network files", source)
	}
	return sources, err
}

// rowsOfTable returns a folder's rows, after a blank one from which a client learns the columns and their types.
func rowsOfTable(folder, table string) (rows []object, err error) {
	switch table {
	case "results":
		read, err := results.Read(folder)
		return describeRows(read, func(r results.Row) object { return columnsOf(r) }), err
	case "atlas":
		read, err := results.ReadAtlas(folder)
		return describeRows(read, func(r results.AtlasRow) object { return columnsOf(r) }), err
	case "algorithms":
		if _, err := results.Read(folder); err != nil { // else a wrong path would pass for a run without algorithms
			return nil, err
		}
		read, err := results.ReadAlgorithms(folder)
		return describeRows(read, func(r results.AlgorithmRow) object {
			return append(columnsOf(r), member{"seconds", r.Seconds})
		}), err
	}
	return nil, fmt.Errorf("there is no table %q; use results, algorithms or atlas", table)
}

func describeRows[Row any](rows []Row, describe func(Row) object) (described []object) {
	var blank Row
	for _, row := range slices.Insert(rows, 0, blank) {
		described = append(described, describe(row))
	}
	return described
}

func drawCertificate(path, out string) error {
	if err := figure.CheckName(out); err != nil {
		return err
	}
	c, err := certificate.Read(path)
	if err != nil {
		return err
	}
	return plots.Draw(out, c)
}
