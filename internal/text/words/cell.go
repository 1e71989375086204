package words

import "strings"

func looksLikeFormula(s string) bool {
	s = strings.TrimLeft(s, "' ")
	return s != "" && strings.Contains("=+-@\t\r", s[:1])
}

// Guard puts an apostrophe before a text that a spreadsheet would take for a formula.
func Guard(text string) string {
	if looksLikeFormula(text) {
		return "'" + text
	}
	return text
}

// Unguard undoes [Guard].
func Unguard(cell string) string {
	if looksLikeFormula(cell) {
		return strings.TrimPrefix(cell, "'")
	}
	return cell
}

// NameCell writes a node's name for a table. encoding/csv would leave a leading # to be read as a comment.
func NameCell(name string) string {
	name = Guard(name)
	if strings.ContainsAny(name, "#\",; \t\n") {
		return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
	}
	return name
}
