package folder

import "context"

// upgrade gives the rows of earlier versions the columns that they lack, from their jobs and their
// certificates. A row whose certificate is missing stays without those that it would give.
func upgrade(ctx context.Context, folders []*Stored) error {
	var lacking []origin
	for _, s := range folders {
		for i := range s.Instances {
			in := &s.Instances[i]
			if in.Source != "" {
				in.Label(&in.Row, nil)
			}
			if in.Row.InstanceHash == "" && in.Row.Certificate != "" {
				lacking = append(lacking, origin{Stored: s, Instance: in})
			}
		}
	}
	return InParallel(ctx, len(lacking), func(int, int) {}, func(i int) error {
		in := lacking[i]
		if proof, err := ReadCertificate(in.Dir, &in.Row); err == nil {
			in.Complete(&in.Row, proof)
		}
		return nil
	})
}
