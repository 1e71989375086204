package tabular

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// rowsPerFloat is what fits on a page. A longer table goes on in another float.
const rowsPerFloat = 40

// LaTeX returns the table as floats that need no package but booktabs.
func (t Table) LaTeX() string {
	var out strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&out, format+"\n", args...) }
	cells := func(row []string, escape func(string) string) {
		escaped := make([]string, len(row))
		for i, cell := range row {
			escaped[i] = escape(cell)
		}
		line(`    %s \\`, strings.Join(escaped, " & "))
	}
	line(`%% Needs \usepackage{booktabs}.`)
	for from := 0; from == 0 || from < len(t.Rows); from += rowsPerFloat {
		line("\\begin{table}[tbp]\n  \\centering\\small\\setlength{\\tabcolsep}{4pt}")
		if from == 0 {
			line("  \\caption{%s}\n  \\label{tab:%s}", prose(t.Caption), strings.ReplaceAll(t.Name, "_", "-"))
		} else {
			line(`  \caption{Table~\ref{tab:%s}, continued.}`, strings.ReplaceAll(t.Name, "_", "-"))
		}
		line("  \\smallskip\n  \\begin{tabular}{l%s}\n    \\toprule", strings.Repeat("r", len(t.Header)-1))
		if t.Groups != nil {
			line("    %s", t.groupLine())
		}
		cells(t.Header, prose)
		line(`    \midrule`)
		for i := from; i < min(from+rowsPerFloat, len(t.Rows)); i++ {
			if t.Total && i == len(t.Rows)-1 && i > from {
				line(`    \midrule`)
			}
			cells(t.Rows[i], latex)
		}
		line("    \\bottomrule\n  \\end{tabular}\n\\end{table}")
	}
	return out.String()
}

func (t Table) groupLine() string {
	var titles []string
	rules, column := "", 1
	for _, g := range t.Groups {
		titles = append(titles, fmt.Sprintf(`\multicolumn{%d}{c}{%s}`, g.Span, prose(g.Title)))
		if g.Title != "" {
			rules += fmt.Sprintf(`\cmidrule(lr){%d-%d}`, column, column+g.Span-1)
		}
		column += g.Span
	}
	return strings.Join(titles, " & ") + ` \\ ` + rules
}

// prose is for our own words, in which a lone k is the variable.
func prose(text string) string {
	text = strings.ReplaceAll(latex(text), "{'}", "'")
	return regexp.MustCompile(`\bk\b`).ReplaceAllString(text, "$$k$$")
}

// symbols work in every font encoding, with the fonts of the smallest TeX installation.
var symbols = map[rune]string{
	'\\': `\textbackslash{}`, '~': `\textasciitilde{}`, '^': `\textasciicircum{}`, '<': `\textless{}`, '>': `\textgreater{}`,
	'|': `\textbar{}`, '$': `{\char36}`, '"': `{\ttfamily\char34}`, '–': `--`, '−': `$-$`, '…': `\ldots{}`, '×': `$\times$`, '≤': `$\le$`,
	'λ': `$\lambda$`, 'β': `$\beta$`, 'γ': `$\gamma$`, 'Σ': `$\Sigma$`, '†': `$^\dagger$`,
	'ß': `{\ss}`, 'ø': `{\o}`, 'Ø': `{\O}`, 'æ': `{\ae}`, 'Æ': `{\AE}`, 'œ': `{\oe}`, 'ł': `{\l}`, 'Ł': `{\L}`, 'ı': `{\i}`,
}

var accents = map[rune]string{
	0x300: "`", 0x301: "'", 0x302: "^", 0x303: "~", 0x304: "=", 0x306: "u", 0x307: ".", 0x308: `"`, 0x30a: "r", 0x30b: "H", 0x30c: "v", 0x327: "c",
}

// latex escapes any text. A letter that pdflatex may lack becomes its code point.
func latex(text string) string {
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
