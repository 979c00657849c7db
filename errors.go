package headcount

import "github.com/headcount-adn/headcount/internal/settings"

// A SettingError is why a run was refused before it began.
type SettingError struct {
	// Setting is the name of the command-line flag, such as "crash-rate".
	Setting string
	// Problem follows that name in a sentence, and ends with the remedy.
	Problem string

	wording Wording
	refusal *settings.Refusal
}

// Error returns the setting and the problem, on one line. It names a field, such
// as Config.CrashRate, unless [Config.Wording] asks for another name.
func (e *SettingError) Error() string { return e.wording.voice().Name(e.Setting) + " " + e.Problem }

// Unwrap gives headcount's own front ends the parts of the refusal.
func (e *SettingError) Unwrap() error {
	if e.refusal == nil {
		return nil
	}
	return e.refusal
}

// worded gives an error the type and the words that callers know.
func worded(err error, w Wording) error {
	if refusal, ok := err.(*settings.Refusal); ok { //nolint:errorlint // one that is wrapped blames no setting
		return &SettingError{
			Setting: refusal.Setting, Problem: w.voice().Say(refusal.Complaint()), wording: w, refusal: refusal,
		}
	}
	return w.voice().Word(err)
}
