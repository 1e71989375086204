package tabular

import (
	"slices"
	"strings"
	"testing"
)

func TestCellsStayText(t *testing.T) {
	table := Table{Name: "a_b", Caption: "By k.", Header: []string{"name", "x"}, Rows: [][]string{{"=a_b|<c>%", "1"}}}
	for got, want := range map[string]string{
		table.LaTeX(): `=a\_b\textbar{}\textless{}c\textgreater{}\% & 1`, table.Markdown(): `=a\_b\|&lt;c&gt;%`,
		table.CSV(func(cell string) string { return "'" + cell }): "'=a_b|<c>%,1", table.Text(): "=a_b|<c>%  1\n\nBy k.\n",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("want %s in\n%s", want, got)
		}
	}
}

func TestLaTeXFitsAColumnOrAPage(t *testing.T) {
	for _, c := range []struct{ rows, columns, narrow, wide int }{
		{3, 4, 1, 0}, {3, 12, 0, 1}, {3, 15, 0, 1}, {3, 24, 0, 2}, {100, 4, 3, 0},
	} {
		row := slices.Repeat([]string{"1.234"}, c.columns)
		text := Table{Label: "tab:mine", Header: row, Rows: slices.Repeat([][]string{row}, c.rows)}.LaTeX()
		if strings.Count(text, `\begin{table}`) != c.narrow || strings.Count(text, `\begin{table*}`) != c.wide ||
			strings.Count(text, `\label{tab:mine}`) != 1 {
			t.Errorf("%+v gives\n%s", c, text)
		}
	}
}
