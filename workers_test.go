package headcount

import (
	"crypto/tls"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"
)

// Runs on workers are tested with real processes, in cmd/headcount.

func TestClusterSettingsAreRefusedByName(t *testing.T) {
	var crowd []string
	for port := range maxWorkers + 1 {
		crowd = append(crowd, fmt.Sprint("127.0.0.1:", port+1))
	}
	on := func(workers ...string) Config { return Config{Cluster: Cluster{Workers: workers}} }
	for problem, cfg := range map[string]Config{
		`"host" is no address`:       on("host"),
		`":7400" is no address`:      on(":7400"),
		`"host:0" is no address`:     on("host:0"),
		`"host:65536" is no address`: on("host:65536"),
		`"" is no address`:           on("host:1", ""),
		"names host:1 twice":         on("host:1", "host:2", "host:1"),
		"names 1025 workers":         on(crowd...),
		"1s is too short":            {Cluster: Cluster{Workers: crowd[:1], Timeout: time.Second}},
		"cannot run history-optimal": {Cluster: Cluster{Workers: crowd[:1]}, Protocol: HistoryOptimal},
	} {
		_, err := cfg.Plan()
		if refusal, ok := errors.AsType[*SettingError](err); !ok || !strings.Contains(refusal.Problem, problem) {
			t.Errorf("error %v, want one with %q", err, problem)
		}
	}
}

func TestACommandNamesOnlyWorkersThatItCanReach(t *testing.T) {
	for _, c := range []Cluster{{}, {Token: "secret"}, {TLS: new(tls.Config)}} {
		c.Workers = []string{"host:1"}
		plan, err := Config{Cluster: c}.Plan()
		if err != nil {
			t.Fatal(err)
		}
		if open := c.Token == "" && c.TLS == nil; strings.Contains(plan.Command(), "--workers") != open {
			t.Errorf("the command for %+v is %q", c, plan.Command())
		}
	}
}
