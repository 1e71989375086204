package read

import (
	"regexp"
	"strings"

	"pliable/datasets/internal/network"
)

// numberStyle knows which of point and comma is a column's decimal mark. The
// other may group thousands.
type numberStyle struct {
	semicolons bool
	mark       byte // 0 if the numbers need no change
}

// grouped matches, for each decimal mark, the numbers whose thousands are grouped.
var grouped = map[byte]func() *regexp.Regexp{
	',': pattern(`^[-+]?[1-9]\d{0,2}([. '\x{a0}\x{202f}]\d{3})+(,\d*)?$`),
	'.': pattern(`^[-+]?[1-9]\d{0,2}([, '\x{a0}\x{202f}]\d{3})+(\.\d*)?$`),
}

// otherMark returns the comma for the point, and the point for the comma.
func otherMark(mark byte) byte {
	if mark == '.' {
		return ','
	}
	return '.'
}

// mayGroupThousands reports whether the last point or comma of a number may be no decimal mark, as in 1,234.
func mayGroupThousands(cell string, last int) bool {
	other := otherMark(cell[last])
	threeDigitsFollow := len(cell[last+1:]) == 3
	return threeDigitsFollow && !strings.ContainsRune(cell, rune(other)) && grouped[other]().MatchString(cell)
}

// learn looks for a number that shows the mark. One such as 1,234 does not.
func (s *numberStyle) learn(t *table, at int) error {
	var doubt error
	err := eachRow(t.text, t.firstLine, t.delimiter, func(line int, cells []string) error {
		if at >= len(cells) || !isNumber(cells[at]) {
			return nil
		}
		cell := cells[at]
		last := strings.LastIndexAny(cell, ".,")
		if last < 0 {
			return nil
		}
		mark := cell[last]
		if mayGroupThousands(cell, last) {
			if occursOnce := strings.IndexByte(cell, mark) == last; occursOnce {
				if usual := (mark == ',') == s.semicolons; !usual && doubt == nil {
					doubt = network.ErrorAt(line, "%q may be a decimal or a number with grouped thousands; "+
						"save the column without grouping, or add a decimal place", cell)
				}
				return nil
			}
			mark = otherMark(mark) // 1,234,567
		}
		if s.mark == otherMark(mark) {
			return network.ErrorAt(line, "the column mixes decimal points and decimal commas, as in %q", cell)
		}
		s.mark = mark
		return nil
	})
	switch {
	case err != nil || s.mark != 0:
		return err
	case s.semicolons:
		s.mark = ','
	default:
		s.mark = '.'
	}
	return doubt
}

func (s *numberStyle) plain(cell string) string {
	if s.mark == 0 || network.IsDigits(cell) {
		return cell
	}
	if strings.IndexFunc(cell, s.isGrouping) >= 0 && grouped[s.mark]().MatchString(cell) {
		cell = strings.Join(strings.FieldsFunc(cell, s.isGrouping), "")
	}
	if s.mark == ',' {
		return strings.Replace(cell, ",", ".", 1)
	}
	return cell
}

func (s *numberStyle) isGrouping(r rune) bool {
	return r != rune(s.mark) && strings.ContainsRune("., '\u00a0\u202f", r)
}
