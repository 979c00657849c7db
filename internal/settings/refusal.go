package settings

// A Refusal says which setting keeps a run from beginning. The terminal, the
// dashboard and the Go API each put it in their own [Wording].
type Refusal struct {
	// Setting is the flag that is to blame, without its dashes.
	Setting string
	// Problem follows the setting's name in a sentence. Remedy says what to do.
	Problem, Remedy Phrase
}

// Refuse blames a flag for a problem, which is written as for [Phrasef].
func Refuse(flag, format string, values ...any) *Refusal {
	return &Refusal{Setting: flag, Problem: Phrasef(format, values...)}
}

// Advise returns the refusal with this remedy.
func (r *Refusal) Advise(format string, values ...any) *Refusal {
	return &Refusal{r.Setting, r.Problem, Phrasef(format, values...)}
}

// Complaint returns all that follows the setting's name.
func (r *Refusal) Complaint() Phrase {
	if r.Remedy.IsZero() {
		return r.Problem
	}
	return Phrasef("%v; %v", r.Problem, r.Remedy)
}

// Cause returns the setting and the problem, without the remedy.
func (r *Refusal) Cause() Phrase { return Phrasef("%v %v", Flag(r.Setting), r.Problem) }

func (r *Refusal) phrase() Phrase { return Phrasef("%v %v", Flag(r.Setting), r.Complaint()) }

// Error returns the refusal for the command line.
func (r *Refusal) Error() string { return r.phrase().String() }
