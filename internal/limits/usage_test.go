package limits

import "testing"

func TestThePeakIsThatOfTheWorkAndNotOfWhatCameBefore(t *testing.T) {
	if !SeesOthers() {
		t.Skip("it needs /proc")
	}
	const size = 200 << 20
	large := Measure()
	block := make([]byte, size)
	for i := 0; i < size; i += 1 << 12 {
		block[i] = 1
	}
	if first, second := large(), Measure()(); first.Peak < size || second.Peak == 0 || second.Peak >= size {
		t.Errorf("got %+v and then %+v", first, second)
	}
}
