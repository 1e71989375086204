package store

import (
	"encoding/json"
	"io"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"pliable/internal/files"
)

// Versions 1 and 2 kept no ledger. This file knows what they wrote, which also serves a later
// folder that has lost its ledger.

var (
	recordFile  = lazily(`^state/[0-9a-f]{20}(\.[\w.+-]+)?\.json$`)
	proofFile   = lazily(`^(certificates/[\w-]+\.json\.gz|covers/[0-9a-f]{12}-[\w.+-]+\.json)$`)
	summaryFile = lazily(`^ratio_by_(k|lambda|beta|dataset|beta_least|n|excess|cost_model|ties|p|q)\.csv$`)
	cellFolder  = lazily(`^cells/k\d+-lambda\d+$`)

	// The tables and figures that every report of a format has had, as far as it had the values.
	usualReport = map[string]func() *regexp.Regexp{
		Results: lazily(`^(tables/(ratio_by_(k|lambda|beta|dataset)|gaps_by_dataset|ratio_grid)\.(tex|md)|` +
			`figures/(ratio_by_(k|lambda|beta|dataset)|worst_([1-3]|against_bounds)|where_the_gap_lies|` +
			`integrality_gap|solved_in_time)\.(pdf|svg|png))$`),
		Atlas: lazily(
			`^(tables/atlas(_grid)?\.(tex|md)|figures/(atlas(_by_beta)?|gadget_k\d+-lambda\d+)\.(pdf|svg|png))$`),
	}
	// Those that any report can have had, without their extensions.
	anyReport = lazily(`^(tables|figures)/(ratio_by_(k|lambda|beta|dataset|beta_least|n|excess|p|q|` +
		`cost_model|ties)|gaps_by_dataset|ratio_grid|algorithms|instances|effects|worst_([1-6]|against_bounds(_by_k|_by_lambda)?)|` +
		`where_the_gap_lies|integrality_gap|solved_in_time|performance_profile|cost_against_time|find|` +
		`atlas(_by_beta|_grid)?|gadget_k\d+-lambda\d+)$`)
	reportFile = lazily(`\.(tex|md|pdf|svg|png)$`)

	builtinInVersion2 = []string{"greedy", "wgmv-local", "layers", "rounding"}
)

// recognise returns the files of a folder without a ledger that this program wrote.
func recognise(folder string) ([]string, error) {
	m, err := ReadManifest(folder)
	if err != nil {
		return nil, err
	}
	if m == nil { // report needs no more than a table of rows
		return recogniseReport(folder, ""), nil
	}
	names := recogniseReport(folder, m.Format)
	switch m.Format {
	case Results:
		names = append(names, recogniseRun(folder, m.Version)...)
	case Atlas:
		names = append(names, AtlasFile, SearchFile)
		for _, cell := range matching(folder, "cells", cellFolder) {
			names = append(names, CellFiles(cell)...)
		}
	case Costs:
		names = append(names, SearchFile, LinksFile, CertificateFile)
	case Families:
		names = append(names, SearchFile, FamilyFile, CertificateFile)
	}
	return slices.DeleteFunc(names, func(name string) bool { return !Holds(folder, name) }), nil
}

// recogniseReport goes by the names. One that a user might well have chosen too counts
// only if it is there in several formats, as a report writes it.
func recogniseReport(folder, format string) (names []string) {
	if beginsWith(folder, ReportFile, `content="default-src 'none'; img-src data:;`) {
		names = append(names, ReportFile)
	}
	files := slices.Concat(matching(folder, "tables", reportFile), matching(folder, "figures", reportFile))
	stem := func(name string) string { return strings.TrimSuffix(name, path.Ext(name)) }
	formats := map[string]int{}
	for _, name := range files {
		formats[stem(name)]++
	}
	for _, name := range files {
		usual := usualReport[format] != nil && usualReport[format]().MatchString(name)
		if usual || anyReport().MatchString(stem(name)) && formats[stem(name)] > 1 {
			names = append(names, name)
		}
	}
	return names
}

// proofs are the cells of a row, or of an algorithm's, that name a file.
type proofs struct {
	Status      string `csv:"status"`
	Certificate string `csv:"certificate"`
	Cover       string `csv:"cover"`
}

// sinceVersion4 has a text near the start of each file that this version brought.
var sinceVersion4 = map[string]string{
	TrendsFile: ",factor,held,slope,", GridFile: ",k,lambda,excess,beta,", RunsFile: `"go_version"`,
}

func recogniseRun(folder string, version int) []string {
	names := []string{ResultsFile, TimingsFile}
	rows, _ := files.ReadCSV[proofs](filepath.Join(folder, ResultsFile)) // an unfinished run has none
	for _, name := range matching(folder, ".", summaryFile) {
		if beginsWith(folder, name, ",count,solved,unsolved,trivial,infeasible,") {
			names = append(names, name)
		}
	}
	if version > 1 {
		names = append(names, PlanFile)
	}
	if version > 2 && beginsWith(folder, EffectsFile, ",verdict,from,to,difference,") {
		names = append(names, EffectsFile)
	}
	for name, text := range sinceVersion4 {
		if version > 3 && beginsWith(folder, name, text) {
			names = append(names, name)
		}
	}
	if version > 1 && beginsWith(folder, AlgorithmsFile, ",algorithm,status,cost,ratio,least_rounded,") {
		names = append(names, AlgorithmsFile, AlgorithmTimesFile)
		attempts, _ := files.ReadCSV[proofs](filepath.Join(folder, AlgorithmsFile)) // if it is damaged, the records remain
		rows = append(rows, attempts...)
	}
	for _, name := range RecordFiles(folder) {
		var record struct{ Row proofs }
		if files.ReadJSON(filepath.Join(folder, name), &record) == nil && record.Row.Status != "" {
			names = append(names, name)
			rows = append(rows, record.Row)
		}
	}
	for _, text := range ReadJournal(folder) {
		var record struct{ Row proofs }
		if json.Unmarshal(text, &record) == nil && record.Row.Status != "" {
			names = append(names, JournalFile)
			rows = append(rows, record.Row)
		}
	}
	for _, row := range rows {
		if name := row.Certificate + row.Cover; proofFile().MatchString(name) {
			names = append(names, name)
		}
	}
	return names
}

// beginsWith reports whether a text is near the start of a file.
func beginsWith(folder, name, text string) bool {
	const near = 512
	file, err := os.Open(filepath.Join(folder, name))
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	start, _ := io.ReadAll(io.LimitReader(file, near)) // what cannot be read is not ours
	return strings.Contains(string(start), text)
}

// earlierPrograms finds the fingerprints that version 2 kept only in state/.
func (m *Manifest) earlierPrograms(folder string) map[string]string {
	programs := map[string]string{}
	jobs, _ := ReadJobs(folder) // version 1 has no plan, and no algorithms
	for _, job := range jobs {
		for _, name := range job.Algorithms {
			if slices.Contains(builtinInVersion2, name) || programs[name] != "" && programs[name] != m.Unknown() {
				continue
			}
			attempt := struct{ Fingerprint string }{m.Unknown()}
			_ = files.ReadJSON(filepath.Join(folder, "state", job.Key+"."+name+".json"), &attempt) // else it stays unknown
			programs[name] = attempt.Fingerprint
		}
	}
	return programs
}

// Unknown stands for the fingerprint of a program of which no more is known than the folder's command.
func (m *Manifest) Unknown() string { return files.Hash(m.Command)[:20] }
