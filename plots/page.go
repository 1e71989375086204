package plots

import (
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"
	"strings"

	"pliable/internal/figure"
	"pliable/plots/internal/tabular"
)

var (
	//go:embed page.html
	pageTemplate string
	//go:embed page.js
	pageScript string
)

// writePage writes report.html. Its policy lets the one script of ours run, and
// lets nothing load; the pictures are images, in which no script runs.
func (r *report) writePage(w io.Writer) error {
	sum := sha256.Sum256([]byte(pageScript))
	page, err := template.New("page").Funcs(template.FuncMap{
		"script":   func() template.JS { return template.JS(pageScript) },
		"hash":     func() string { return base64.StdEncoding.EncodeToString(sum[:]) },
		"body":     body,
		"isNarrow": func(p *picture) bool { return p.Width < 2*figure.Column },
		"image": func(p *picture) template.URL {
			return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(p.svg))
		},
	}).Parse(pageTemplate)
	if err != nil {
		return err
	}
	return page.Execute(w, r)
}

// body returns the rows of a table. A template would take seconds for those of a study.
func body(t tabular.Table) template.HTML {
	var out strings.Builder
	out.WriteString("<tbody>\n")
	for i, row := range t.Rows {
		if t.BeginsBlock(i) {
			out.WriteString(`<tr class="block">`)
		} else {
			out.WriteString("<tr>")
		}
		for _, cell := range row {
			out.WriteString("<td>" + template.HTMLEscapeString(cell) + "</td>")
		}
		out.WriteString("</tr>\n")
	}
	return template.HTML(out.String() + "</tbody>")
}
