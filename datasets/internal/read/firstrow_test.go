package read

import (
	"strings"
	"testing"
)

// cellsOf splits rows at spaces, and their cells at commas.
func cellsOf(table string) (rows [][]string) {
	for row := range strings.FieldsSeq(table) {
		rows = append(rows, strings.Split(row, ","))
	}
	return rows
}

func TestIsHeader(t *testing.T) {
	for table, want := range map[string]bool{
		"here,there":                              false,
		"2,1 1,2,7.5":                             true,
		"2,3 1,2,7.5":                             false,
		"0,1 Bonn,Kiel Kiel,Ulm":                  true,
		"0,1 Bonn,Kiel":                           false,
		"0,1 1,2 2,0":                             false,
		",here,there 0,Bonn,Kiel":                 true,
		"id,here,there e1,Bonn,Kiel":              true,
		"id,Bonn Bonn,Kiel":                       false,
		"Bonn,Kiel,430 Kiel,Ulm,750":              false,
		"here,there 1,2":                          true,
		"here,there Bonn,Kiel":                    false,
		"here,there,km Bonn,Kiel,430":             true,
		"here,there,km Bonn,Kiel,NA Kiel,Ulm,750": true,
		"Bonn,Kiel,rail Kiel,Ulm,road":            false,
	} {
		if got := isHeader(cellsOf(table)); got != want {
			t.Errorf("%s: %v, want %v", table, got, want)
		}
	}
}

func TestHasIndexWithoutAHeader(t *testing.T) {
	for table, want := range map[string]bool{
		"0,Bonn,Kiel 1,Kiel,Ulm":               true,
		"0,1,5 1,2,5":                          false,
		"e1,Bonn,Kiel e2,Kiel,Ulm e3,Ulm,Bonn": true,
		"a,1,2 b,2,3 c,3,1":                    false,
		"0,Bonn,{} 1,Kiel,{}":                  false,
	} {
		if got := hasIndex(cellsOf(table), false); got != want {
			t.Errorf("%s: %v, want %v", table, got, want)
		}
	}
}
