package protocol

// A Clock is one node's place in a [Schedule].
type Clock struct {
	Elapsed, Length int64 // rounds of this phase: over, and in all
	Phase           Phase
	Estimate        int
	schedule        Schedule
}

// NewClock returns a clock at the start of the first collection phase.
func NewClock(schedule Schedule) Clock {
	c := Clock{schedule: schedule, Estimate: 1, Phase: Notification}
	c.Advance()
	return c
}

// Tick counts one round and reports whether it was the last of its phase.
func (c *Clock) Tick() bool {
	c.Elapsed++
	return c.Elapsed == c.Length
}

// Advance starts the next phase, and after notification the next estimate.
func (c *Clock) Advance() {
	if c.Phase == Notification {
		c.Estimate, c.Phase = c.schedule.Next(c.Estimate), Collection
	} else {
		c.Phase++
	}
	c.Elapsed, c.Length = 0, c.schedule.Rounds(c.Estimate, c.Phase)
}

// State returns a state that has only the clock's fields set.
func (c *Clock) State() State {
	return State{Estimate: c.Estimate, Phase: c.Phase, Elapsed: c.Elapsed, Length: c.Length}
}

// Restore sets the clock to where it stood in s.
func (c *Clock) Restore(s State) {
	c.Estimate, c.Phase, c.Elapsed, c.Length = s.Estimate, s.Phase, s.Elapsed, s.Length
}
