package certificate

// Latest gives the tests the highest version that is read.
const Latest = latest
