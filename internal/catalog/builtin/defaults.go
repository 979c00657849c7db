package builtin

// DefaultSweep returns the protocols that a sweep compares if it names none.
func DefaultSweep() []string {
	return []string{Incremental.Name, Adaptive.Name, History.Name, HistoryOptimal.Name}
}

// Lightest names the protocol that costs a node least in a round, at any size.
// It is the default where the emulator is measured or a worker is tried out.
func Lightest() string { return Adaptive.Name }

// ForTau names the protocol that --tau and --c choose if none is given.
func ForTau() string { return Incremental.Name }
