package headcount

// A Network is a network read from a file.
type Network struct{}

// A NetworkSummary says what was understood of a file.
type NetworkSummary struct{}

func (*Network) source(Config) (*source, error) {
	return nil, badSetting("network", "is not supported")
}
