//go:build tools

package hunt

import (
	"testing"

	"pliable/internal/number/bounds"
)

func TestConstructionsComeNearTheFloor(t *testing.T) {
	for k := int64(2); k <= 10; k++ {
		for lambda := int64(1); lambda < k; lambda++ {
			c := Cell{k, lambda}
			g := construction(c)
			floor, _ := bounds.SpiderFloor(k, lambda).Float64()
			if ratio := proved(t, g, c, 45/g.Pattern.cores()+1); ratio < 0.97*floor || ratio > floor {
				t.Errorf("%+v has the ratio %v, and the floor %v", c, ratio, floor)
			}
		}
	}
}
