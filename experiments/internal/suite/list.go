package suite

import (
	"fmt"
	"strconv"
	"strings"
)

// longestList keeps a slip such as 1..1000000000 from filling the memory.
const longestList = 100_000

// Expand turns a list such as "3,5" or "+1..+4" into its values, each once.
func Expand(list string) ([]string, error) {
	var values []string
	seen := map[string]bool{}
	for word := range strings.SplitSeq(list, ",") {
		more, err := expandRange(strings.TrimSpace(word), longestList-len(values))
		if err != nil {
			return nil, err
		}
		for _, value := range more {
			if value == "" {
				return nil, fmt.Errorf("%q has an empty value", list)
			}
			if !seen[value] {
				seen[value] = true
				values = append(values, value)
			}
		}
	}
	return values, nil
}

// expandRange returns the values of a range, if there is room for them, or else the word itself.
func expandRange(word string, room int) (values []string, err error) {
	from, to, isRange := strings.Cut(word, "..")
	if !isRange {
		return []string{word}, nil
	}
	low, badLow := strconv.Atoi(from)
	high, badHigh := strconv.Atoi(to)
	absoluteToRelative := strings.HasPrefix(to, "+") && !strings.HasPrefix(from, "+")
	if badLow != nil || badHigh != nil || low < 0 || high < low || absoluteToRelative {
		return nil, fmt.Errorf("%q is not a range such as 2..5 or +1..+4", word)
	}
	if high-low >= room {
		return nil, fmt.Errorf("%q makes the list longer than the limit of %d values", word, longestList)
	}
	sign := strings.TrimRight(from, "0123456789")
	for step := range high - low + 1 {
		values = append(values, sign+strconv.Itoa(low+step))
	}
	return values, nil
}
