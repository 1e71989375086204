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
		words := []string{strings.TrimSpace(word)}
		if from, to, ranged := strings.Cut(words[0], ".."); ranged {
			low, badLow := strconv.Atoi(from)
			high, badHigh := strconv.Atoi(to)
			if badLow != nil || badHigh != nil || low < 0 || high < low || to[0] == '+' && from[0] != '+' {
				return nil, fmt.Errorf("%q is not a range such as 2..5 or +1..+4", word)
			}
			if high-low+len(values) >= longestList {
				return nil, fmt.Errorf("%q is longer than the limit of %d values", list, longestList)
			}
			words = nil
			for step := range high - low + 1 {
				words = append(words, strings.TrimRight(from, "0123456789")+strconv.Itoa(low+step))
			}
		}
		for _, value := range words {
			if value == "" {
				return nil, fmt.Errorf("%q has an empty value", list)
			}
			if !seen[value] {
				seen[value], values = true, append(values, value)
			}
		}
	}
	return values, nil
}
