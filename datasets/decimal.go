package datasets

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"pliable/internal/exact"
)

// A decimal is digits·10^exponent, with no trailing zero in digits.
type decimal struct {
	digits   int64
	exponent int16
	cut      bool // digits after the 18th were lost
}

var decimalOne = decimal{digits: 1}

func whole(x int64) decimal { return decimal{digits: x}.trimmed() }

func (d decimal) trimmed() decimal {
	for d.digits != 0 && d.digits%10 == 0 {
		d.digits, d.exponent = d.digits/10, d.exponent+1
	}
	return d
}

// parseDecimal reads a number that is not negative. Its errors continue "the cost".
func parseDecimal(text string) (decimal, error) {
	if text == "" {
		return decimal{}, fmt.Errorf("is missing")
	}
	mantissa, exponent := strings.TrimPrefix(text, "+"), 0
	mantissa, negative := strings.CutPrefix(mantissa, "-")
	var err error
	if at := strings.IndexAny(mantissa, "eE"); at >= 0 {
		exponent, err = strconv.Atoi(mantissa[at+1:])
		mantissa, exponent = mantissa[:at], max(-1<<30, min(1<<30, exponent))
	}
	before, after, _ := strings.Cut(mantissa, ".")
	if err != nil || len(before)+len(after) == 0 || before != "" && !isDigits(before) || after != "" && !isDigits(after) {
		return decimal{}, fmt.Errorf("%.40q is not a number", text)
	}
	var d decimal
	exponent -= len(after)
	for _, part := range [2]string{before, after} {
		for i := range len(part) {
			if d.digits < 1e17 {
				d.digits = 10*d.digits + int64(part[i]-'0')
			} else {
				exponent, d.cut = exponent+1, d.cut || part[i] != '0'
			}
		}
	}
	switch {
	case d.digits == 0:
		return decimal{}, nil
	case negative:
		return decimal{}, fmt.Errorf("%s is negative", text)
	case exponent < -350 || exponent > 300:
		return decimal{}, fmt.Errorf("%.40s is beyond the limit of 10^±300", text)
	}
	d.exponent = int16(exponent)
	return d.trimmed(), nil
}

// top is the place just above the first digit.
func (d decimal) top() int {
	top := int(d.exponent)
	for x := d.digits; x > 0; x /= 10 {
		top++
	}
	return top
}

// in returns d in units of 10^exponent, rounded half up, and the relative error.
// The result must have at most 18 digits.
func (d decimal) in(exponent int) (value int64, moved float64) {
	shift := int(d.exponent) - exponent
	switch {
	case d.digits == 0:
		return 0, 0
	case shift >= 0:
		return d.digits * int64(math.Pow10(shift)), 0
	case shift < -18:
		return 0, 1
	}
	unit := int64(math.Pow10(-shift))
	value = (d.digits + unit/2) / unit
	return value, math.Abs(float64(value*unit-d.digits)) / float64(d.digits)
}

// integers puts the pairs' values on one scale of whole numbers up to most, and
// returns them with the scale's unit. Whole values stay exact where they fit.
// Others keep 13 digits of the largest, which drops the noise of 17-digit floats,
// or as many more as it takes to move none by over one part in a million.
func (g *network) integers(what string, pairs []pair, most int64) ([]int64, *big.Rat, error) {
	low, top, cut := math.MaxInt, math.MinInt, false
	for _, p := range pairs {
		if p.value.digits != 0 {
			low, top, cut = min(low, int(p.value.exponent)), max(top, p.value.top()), cut || p.value.cut
		}
	}
	values := make([]int64, len(pairs))
	if low == math.MaxInt {
		return values, big.NewRat(1, 1), nil
	}
	var tries []int
	if low >= 0 || top-low <= 13 {
		tries = []int{min(low, 0), low}
	}
	for _, digits := range []int{13, 12, 14, 15, 16, 17, 18} {
		tries = append(tries, max(low, top-digits))
	}
	for _, exponent := range tries {
		fits := top-exponent <= 18
		for i := 0; fits && i < len(pairs); i++ {
			var moved float64
			values[i], moved = pairs[i].value.in(exponent)
			fits = values[i] <= most && moved <= 1e-6
		}
		if fits {
			if exponent > low || cut {
				g.note("%s are rounded to %d significant digits of the largest", what, top-exponent)
			}
			return values, exact.Pow10(exponent), nil
		}
	}
	return nil, nil, fmt.Errorf("the %s span too wide a range, from a last digit of 1e%d up to 1e%d: rounding them to the limit would move one by over one part in a million", what, low, top)
}
