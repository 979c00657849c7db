package web

import (
	"errors"
	"fmt"
	"net/http"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/settings"
)

// A refusal is an error as the API reports it.
type refusal struct {
	status  int
	cause   string // the message without its remedy, if a setting is to blame
	Message string `json:"error"`
	// Setting is the field of the request that is to blame, if one is.
	Setting string `json:"setting,omitempty"`
	// Offers are changes with which the server would run the order. Cause is the
	// message without its advice, for a run that is valid but could not finish.
	Offers []offer `json:"offers,omitempty"`
	Cause  string  `json:"cause,omitempty"`
	// Line is that of the script which is to blame, if one is.
	Line int `json:"line,omitempty"`
}

func (r *refusal) Error() string { return r.Message }

func refuse(status int, format string, values ...any) error {
	return &refusal{status: status, Message: fmt.Sprintf(format, values...)}
}

func badSetting(setting, format string, values ...any) error {
	return &refusal{status: http.StatusBadRequest, Message: setting + " " + fmt.Sprintf(format, values...), Setting: setting}
}

// asRefusal puts any error in the API's terms.
func asRefusal(err error) *refusal {
	if mistake, ok := errors.AsType[*headcount.ScriptError](err); ok {
		return &refusal{status: http.StatusBadRequest, Message: err.Error(), Setting: "script", Line: mistake.Line}
	}
	if bad, ok := errors.AsType[*settings.Refusal](err); ok {
		return &refusal{
			status: http.StatusBadRequest, Message: settings.Keys.Explain(bad), Setting: settings.Setting{Flag: bad.Setting}.Key(),
			cause: settings.Keys.Say(bad.Cause()),
		}
	}
	if r, ok := errors.AsType[*refusal](err); ok {
		return r
	}
	return &refusal{status: http.StatusInternalServerError, Message: err.Error()}
}

// An endpoint is a handler that may return an error instead of a response.
type endpoint func(http.ResponseWriter, *http.Request) error

func (e endpoint) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if err := e(w, r); err != nil {
		refused := asRefusal(err)
		_ = respond(w, refused.status, refused) // a refusal always encodes
	}
}
