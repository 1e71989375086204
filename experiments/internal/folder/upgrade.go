package folder

import (
	"context"
	"slices"

	"pliable/experiments/results"
)

// upgrade gives the rows of earlier versions the columns that they lack, from their jobs and their
// certificates. A row whose certificate is missing stays without those that it would give.
//
// The order of the links matters only between rows of one instance. So a row that shares its instance
// with no other is spared the reading of its certificate. With everyColumn, as for a merge, no row is.
func upgrade(ctx context.Context, folders []*Stored, everyColumn bool) error {
	var earlier []origin
	rowsOf := map[results.Text]int{} // by instance and rule for ties
	for _, s := range folders {
		for i := range s.Instances {
			in := &s.Instances[i]
			rowsOf[in.Row.InstanceHash+in.Row.Ties]++
			if in.Source != "" {
				in.Label(&in.Row, nil)
			}
			if in.Row.Certificate != "" && (everyColumn || in.Row.OrderHash == "") {
				earlier = append(earlier, origin{Stored: s, Instance: in})
			}
		}
	}
	unhashed := slices.ContainsFunc(earlier, func(o origin) bool { return o.Row.InstanceHash == "" })
	return InParallel(ctx, len(earlier), func(int, int) {}, func(i int) error {
		in := earlier[i]
		if !everyColumn && !unhashed && rowsOf[in.Row.InstanceHash+in.Row.Ties] == 1 {
			return nil
		}
		proof, err := ReadCertificate(in.Dir, &in.Row)
		if err != nil && !everyColumn {
			return nil
		}
		if err != nil {
			return err
		}
		return in.Refill(ctx, &in.Row, proof)
	})
}
