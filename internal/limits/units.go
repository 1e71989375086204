package limits

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// A Duration is a positive time, written as 90s or 10m, or as a number of seconds.
type Duration time.Duration

func (d Duration) String() string {
	if d%Duration(time.Second) == 0 && d <= Duration(2*time.Minute) {
		return fmt.Sprintf("%ds", d/Duration(time.Second))
	}
	return time.Duration(d).String()
}

// Type names the kind of flag.
func (*Duration) Type() string { return "time" }

// Set reads a flag.
func (d *Duration) Set(text string) error {
	value, err := time.ParseDuration(text)
	if err != nil {
		value, err = time.ParseDuration(text + "s")
	}
	if err != nil || value <= 0 {
		return fmt.Errorf("%q is not a positive time such as 90s or 10m", text)
	}
	*d = Duration(value)
	return nil
}

// UnmarshalText reads what MarshalText writes, which is 0 for a limit that is unknown.
func (d *Duration) UnmarshalText(text []byte) error {
	*d = 0
	if string(text) == d.String() {
		return nil
	}
	return d.Set(string(text))
}

// MarshalText writes a value of a file.
func (d Duration) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// A Size is a number of bytes, written as 4GiB or 500MB.
type Size int64

func (s Size) String() string {
	for i, unit := range []string{"GiB", "MiB", "KiB"} {
		if shift := 30 - 10*i; s > 0 && s%(1<<shift) == 0 {
			return fmt.Sprint(int64(s>>shift), unit)
		}
	}
	return strconv.FormatInt(int64(s), 10) + "B"
}

// Type names the kind of flag.
func (*Size) Type() string { return "size" }

// Set reads a flag. As in Slurm, a bare K, M, G or T is binary.
func (s *Size) Set(text string) error {
	number := strings.TrimRight(text, "KMGTIBkmgtib ")
	unit := strings.ToUpper(strings.TrimSpace(text[len(number):]))
	units := map[string]float64{"B": 1}
	for i, prefix := range []string{"K", "M", "G", "T"} {
		binary := math.Pow(1024, float64(i+1))
		units[prefix], units[prefix+"IB"], units[prefix+"B"] = binary, binary, math.Pow(1000, float64(i+1))
	}
	value, err := strconv.ParseFloat(number, 64)
	value *= units[unit]
	if err != nil || !(value >= 1 && value < 1<<62) {
		return fmt.Errorf("%q is not a size such as 4GiB or 500MB", text)
	}
	*s = Size(value)
	return nil
}

// UnmarshalText reads what MarshalText writes, which is 0 for a limit that is unknown.
func (s *Size) UnmarshalText(text []byte) error {
	*s = 0
	if string(text) == s.String() {
		return nil
	}
	return s.Set(string(text))
}

// MarshalText writes a value of a file.
func (s Size) MarshalText() ([]byte, error) { return []byte(s.String()), nil }
