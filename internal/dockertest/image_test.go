package dockertest

import (
	"strings"
	"testing"
)

func TestContainerImageCounts(t *testing.T) {
	out := Docker(t, "run", "--rm", "--read-only", "--network", "none", Image(t), "run", "--nodes", "5", "--json")
	if !strings.Contains(out, `"count":5`) {
		t.Errorf("the image printed %s, want a count of 5", out)
	}
}
