package tabular

import (
	"fmt"
	"math"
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

var grouped = Table{
	Name: "by_k", Names: 2, Caption: "By k and p.", Total: true,
	Groups: []Group{{Span: 2}, {Title: "left", Span: 2}, {Title: "λ", Span: 1}},
	Header: []string{"a", "b", "mean", "n", "x"},
	Rows:   [][]string{{"-1", "-2", "-1.5", "-x", "10000"}, {"all", "", "2", "3", "4"}},
}

func TestEachFormatOfOneTable(t *testing.T) {
	for got, want := range map[string]string{
		grouped.CSV(func(cell string) string { return strings.Replace(cell, "-", "'-", 1) }): `
a,b,left: mean,left: n,λ: x
'-1,'-2,-1.5,'-x,10000
all,,2,3,4
`,
		grouped.Text(): `
         left      λ
a    b   mean  n   x
-1   -2  -1.5  -x  10000
all      2     3   4

By k and p.
`,
		grouped.Markdown(): `
| a   |   b | left: mean | left: n |  λ: x |
|:----|----:|-----------:|--------:|------:|
| -1  |  -2 |       -1.5 |      -x | 10000 |
| all |     |          2 |       3 |     4 |

By k and p.
`,
		grouped.LaTeX(): `
% Needs \usepackage{booktabs}.
\begin{table}[tbp]
  \centering\small\setlength{\tabcolsep}{3pt}\emergencystretch=3em
  \caption{By $k$ and $p$.}
  \label{tab:by-k}
  \smallskip
  \begin{tabular}{@{}llrrr@{}}
    \toprule
    \multicolumn{2}{c}{} & \multicolumn{2}{c}{left} & \multicolumn{1}{c@{}}{$\lambda$} \\ \cmidrule(l){3-4}\cmidrule(l){5-5}
    a & b & mean & $n$ & x \\
    \midrule
    -1 & -2 & -1.5 & -x & 10000 \\
    \midrule
    all &  & 2 & 3 & 4 \\
    \bottomrule
  \end{tabular}
\end{table}
`,
	} {
		if got != want[1:] {
			t.Errorf("got\n%s\nwant%s", got, want)
		}
	}
}

func TestLaTeXTakesAnyLetter(t *testing.T) {
	for text, want := range map[string]string{
		"Kraków": `Krak\'{o}w`, "-a--b,,": "-a-{-}b,{,}", "a\tb\u00a0c\x01": "a b c ", "[1]": "{[}1{]}",
		"北": "{[}U+5317{]}", "й": "{[}U+0439{]}", "ą": "{[}U+0105{]}", "ế": "{[}U+1EBF{]}",
	} {
		if got := latex(text); got != want {
			t.Errorf("%q gives %q", text, got)
		}
	}
}

func TestWidths(t *testing.T) {
	for text, ems := range map[string]float64{"i": 0.28, "f1": 0.9, "bé": 1.08, "W": 1.05, "AΣ": 1.6, "北": 5.5} {
		if got := width(text) / em; math.Abs(got-ems) > 1e-9 {
			t.Errorf("%q is %v em wide", text, got)
		}
	}
	digits := func(count int) string { return strings.Repeat("1", count) } // 25 of them fit a cell
	if got := wrap(digits(55)); !slices.Equal(got, []string{digits(25), digits(25), digits(5)}) {
		t.Error(got)
	}
	m := measure(Table{
		Groups: []Group{{Title: digits(10), Span: 1}, {Title: digits(99), Span: 1}, {Span: 1}},
		Header: []string{"1", "11", "1"}, Rows: [][]string{{"1", "1", digits(55)}, {"1", "1", "1"}},
	})
	if got, want := m.width([]int{0, 1, 2}), 5*em+2*widestCell+2*cellPadding; got != want || !slices.Equal(m.heights, []int{3, 1}) {
		t.Errorf("the table is %v wide, want %v; its rows have %v lines", got, want, m.heights)
	}
}

func TestALargeTableIsSplitEvenlyAndKeepsItsNames(t *testing.T) {
	table := func(rows, columns int) Table {
		row := slices.Repeat([]string{"1234"}, columns) // 24.5 points each, of which 16 fit a page
		return Table{Names: 2, Header: row, Rows: slices.Repeat([][]string{row}, rows), Total: true}
	}
	for columns, want := range map[int]string{16: `\small`, 17: `\footnotesize`, 19: `\scriptsize`} {
		if size, parts := measure(table(1, columns)).fit(); size.command != want || len(parts) != 1 {
			t.Errorf("%d columns are %s in %v", columns, size.command, parts)
		}
	}
	_, parts := measure(table(1, 20)).fit()
	if got := fmt.Sprint(parts); got != "[[0 1 2 3 4 5 6 7 8 9 10] [0 1 11 12 13 14 15 16 17 18 19]]" {
		t.Error(got)
	}
	names := table(1, 30)
	names.Names = 25
	if _, parts := measure(names).fit(); !slices.Equal(parts[1][8:12], []int{8, 9, 15, 16}) {
		t.Error(parts)
	}
	if got := measure(table(81, 2)).pages(); !slices.Equal(got, []page{{0, 40}, {40, 80}, {80, 81}}) {
		t.Error(got)
	}
	// The total of 321 rows is alone in the ninth float, and needs no second rule there.
	if text := table(321, 2).LaTeX(); strings.Count(text, `\clearpage`) != 1 || strings.Count(text, `\midrule`) != 9 {
		t.Error(text)
	}
}
