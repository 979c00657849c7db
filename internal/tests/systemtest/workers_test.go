package systemtest

import (
	"crypto/tls"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/headcount-adn/headcount"
)

// Runs on workers are tested with real processes, in package cli.

func TestClusterSettingsAreRefusedByName(t *testing.T) {
	var crowd []string
	for port := range 1025 {
		crowd = append(crowd, fmt.Sprint("127.0.0.1:", port+1))
	}
	on := func(workers ...string) headcount.Config {
		return headcount.Config{Cluster: headcount.Cluster{Workers: workers}}
	}
	for problem, cfg := range map[string]headcount.Config{
		`"host" is no address`:       on("host"),
		`":7400" is no address`:      on(":7400"),
		`"host:0" is no address`:     on("host:0"),
		`"host:65536" is no address`: on("host:65536"),
		`"" is no address`:           on("host:1", ""),
		"names host:1 twice":         on("host:1", "host:2", "host:1"),
		"names 1025 workers":         on(crowd...),
		"1s is too short":            {Cluster: headcount.Cluster{Workers: crowd[:1], Timeout: time.Second}},
		"cannot run history-optimal": {Cluster: headcount.Cluster{Workers: crowd[:1]}, Protocol: headcount.HistoryOptimal},
	} {
		_, err := cfg.Plan()
		if refusal, ok := errors.AsType[*headcount.SettingError](err); !ok || !strings.Contains(refusal.Problem, problem) {
			t.Errorf("error %v, want one with %q", err, problem)
		}
	}
}

func TestACommandNamesOnlyWorkersThatItCanReach(t *testing.T) {
	for _, c := range []headcount.Cluster{{}, {Token: "secret"}, {TLS: new(tls.Config)}} {
		c.Workers = []string{"host:1"}
		plan, err := headcount.Config{Cluster: c}.Plan()
		if err != nil {
			t.Fatal(err)
		}
		if open := c.Token == "" && c.TLS == nil; strings.Contains(plan.Command(), "--workers") != open {
			t.Errorf("the command for %+v is %q", c, plan.Command())
		}
	}
}
