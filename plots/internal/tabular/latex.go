package tabular

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// linesPerFloat is what fits on a page.
const linesPerFloat = 40

// LaTeX returns the table as floats that need no package but booktabs. It is a table* if it is wider than a
// column, and in smaller type if it is wider than a page. If that is not enough, or it is longer than a page,
// it goes on in more floats.
func (t Table) LaTeX() string {
	const floatsInWait = 8 // LaTeX holds only so many
	var out strings.Builder
	out.WriteString("% Needs \\usepackage{booktabs}.\n")
	label := notInLabel.ReplaceAllString(cmp.Or(t.Label, "tab:"+strings.ReplaceAll(t.Name, "_", "-")), "-")
	text := prose(t.Caption)
	if t.LaTeXCaption != "" {
		text = strings.TrimSpace(t.LaTeXCaption + " " + strings.TrimSpace(text))
	}
	caption := fmt.Sprintf("\\caption{%s}\n  \\label{%s}", text, label)
	m, floats := measure(t), 0
	size, parts := m.fit()
	for _, columns := range parts {
		for _, rows := range m.pages() {
			floats++
			if floats%floatsInWait == 0 {
				out.WriteString("\\clearpage\n")
			}
			m.float(&out, size, caption, columns, rows.from, rows.to)
			caption = fmt.Sprintf(`\caption{Table~\ref{%s}, continued.}`, label)
		}
	}
	return out.String()
}

var notInLabel = regexp.MustCompile(`[^\w:.+/-]`)

// A page is a range of rows that fits a float.
type page struct{ from, to int }

// pages returns at least one, even for a table without rows.
func (t measured) pages() (pages []page) {
	from, lines := 0, 0
	for i, height := range t.heights {
		if i > from && lines+height > linesPerFloat {
			pages = append(pages, page{from, i})
			from, lines = i, 0
		}
		lines += height
	}
	return append(pages, page{from, len(t.Rows)})
}

// stacked escapes a cell, in several lines if it is long.
func stacked(text string, escape func(string) string) string {
	lines := wrap(text)
	for i, line := range lines {
		lines[i] = escape(line)
	}
	if len(lines) == 1 {
		return lines[0]
	}
	return `\begin{tabular}[t]{@{}l@{}}` + strings.Join(lines, `\\{}`) + `\end{tabular}`
}

func (t measured) float(out *strings.Builder, size size, caption string, columns []int, from, to int) {
	line := func(format string, args ...any) { fmt.Fprintf(out, format+"\n", args...) }
	cells := func(row []string, escape func(string) string) {
		var escaped []string
		for _, c := range columns {
			escaped = append(escaped, stacked(row[c], escape))
		}
		line(`    %s \\`, strings.Join(escaped, " & "))
	}
	kind, alignment := "table", ""
	if t.width(columns) > columnWidth {
		kind = "table*"
	}
	for _, c := range columns {
		if c < max(1, t.Names) {
			alignment += "l"
		} else {
			alignment += "r"
		}
	}
	line(`\begin{%s}[tbp]`, kind)
	line(`  \centering%s\setlength{\tabcolsep}{%.3gpt}\emergencystretch=3em`, size.command, size.scale*cellPadding/2)
	line("  %s", caption)
	line("  \\smallskip\n  \\begin{tabular}{@{}%s@{}}\n    \\toprule", alignment)
	if t.Groups != nil {
		var titles []string
		rules, column := "", 1
		for _, g := range t.groupsOf(columns) {
			last, edge := column+g.Span-1, ""
			if last == len(columns) {
				edge = "@{}"
			}
			titles = append(titles, fmt.Sprintf(`\multicolumn{%d}{c%s}{%s}`, g.Span, edge, stacked(g.Title, prose)))
			if g.Title != "" {
				rules += fmt.Sprintf(`\cmidrule(l){%d-%d}`, column, last)
			}
			column += g.Span
		}
		line(`    %s \\ %s`, strings.Join(titles, " & "), rules)
	}
	cells(t.Header, prose)
	line(`    \midrule`)
	for i := from; i < to; i++ {
		if t.Total && i == len(t.Rows)-1 && i > from {
			line(`    \midrule`)
		}
		if t.BeginsBlock(i) && i > from {
			line(`    \addlinespace`)
		}
		cells(t.Rows[i], latex)
	}
	line("    \\bottomrule\n  \\end{tabular}\n\\end{%s}", kind)
}

// prose is for our own words, in which a lone k, n, p or q is the variable.
func prose(text string) string {
	text = strings.ReplaceAll(latex(text), "{'}", "'")
	return variable().ReplaceAllString(text, "$1$$$2$$$3")
}

// symbols work in every font encoding, with the fonts of the smallest TeX installation.
var symbols = map[rune]string{
	'\\': `\textbackslash{}`, '~': `\textasciitilde{}`, '^': `\textasciicircum{}`, '|': `\textbar{}`,
	'<': `\textless{}`, '>': `\textgreater{}`, '$': `{\char36}`, '"': `{\ttfamily\char34}`, '’': `'`,
	'–': `--`, '−': `$-$`, '…': `\ldots{}`, '×': `$\times$`, '±': `$\pm$`, '≤': `$\le$`, '≥': `$\ge$`, '≠': `$\ne$`,
	'λ': `$\lambda$`, 'β': `$\beta$`, 'γ': `$\gamma$`, 'Σ': `$\Sigma$`, '†': `$^\dagger$`,
	'ß': `{\ss}`, 'ø': `{\o}`, 'Ø': `{\O}`, 'æ': `{\ae}`, 'Æ': `{\AE}`, 'œ': `{\oe}`,
	'ł': `{\l}`, 'Ł': `{\L}`, 'ı': `{\i}`,
}

var accents = map[rune]string{
	0x300: "`", 0x301: "'", 0x302: "^", 0x303: "~", 0x304: "=", 0x306: "u",
	0x307: ".", 0x308: `"`, 0x30a: "r", 0x30b: "H", 0x30c: "v", 0x327: "c",
}

// latex escapes any text. A letter that pdflatex may lack becomes its code point.
func latex(text string) string {
	if strings.Trim(text, "0123456789.") == "" { // as most cells are
		return text
	}
	var out strings.Builder
	runes := []rune(norm.NFC.String(text))
	for i, r := range runes {
		parts := []rune(norm.NFD.String(string(r)))
		switch {
		case symbols[r] != "":
			out.WriteString(symbols[r])
		case strings.ContainsRune("#%&_{}", r):
			out.WriteString(`\` + string(r))
		case strings.ContainsRune("[]*`'", r), slices.Contains([]rune("-,"), r) && i > 0 && runes[i-1] == r:
			out.WriteString("{" + string(r) + "}") // neither an argument nor a ligature
		case unicode.IsControl(r) || unicode.IsSpace(r):
			out.WriteByte(' ')
		case r < unicode.MaxASCII:
			out.WriteRune(r)
		case len(parts) == 2 && parts[0] < unicode.MaxASCII && unicode.IsLetter(parts[0]) && accents[parts[1]] != "":
			fmt.Fprintf(&out, `\%s{%c}`, accents[parts[1]], parts[0])
		default:
			fmt.Fprintf(&out, "{[}U+%04X{]}", r)
		}
	}
	return out.String()
}

var variable = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(^| )([knpq])($|[ ,.])`) })
