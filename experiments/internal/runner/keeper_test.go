package runner

import (
	"testing"
	"time"

	"pliable/experiments/results"
	"pliable/internal/limits"
)

// A cell that reads back as another text, as 31.0 does, would make a merged folder differ from its source.
func TestUsageReadsBackAsItIsWritten(t *testing.T) {
	for peak, want := range map[int64]results.Number{0: "", 31 << 20: "31", 31<<20 + 1: "32"} {
		var timing results.Timing
		setUsage(&timing, limits.Usage{CPU: 2 * time.Second, Peak: peak})
		if timing.PeakMemory != want || timing.CPU.Float() != 2 {
			t.Errorf("2 s and %d bytes give %q and %q", peak, timing.CPU, timing.PeakMemory)
		}
		for _, cell := range []results.Number{timing.CPU, timing.PeakMemory} {
			var back results.Number
			if err := back.UnmarshalCSV(string(cell)); err != nil || back != cell {
				t.Errorf("%q reads back as %q: %v", cell, back, err)
			}
		}
	}
}
