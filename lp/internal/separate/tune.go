package separate

import (
	"os"
	"strconv"
)

var tuned = map[string]float64{}

func T(name string, d float64) float64 {
	v, ok := tuned[name]
	if !ok {
		v = d
		if s := os.Getenv(name); s != "" {
			v, _ = strconv.ParseFloat(s, 64)
		}
		tuned[name] = v
	}
	return v
}
