package stress

import (
	"slices"
	"testing"
	"testing/fstest"

	"github.com/prometheus/procfs"
)

func TestCgroupLimits(t *testing.T) {
	root := fstest.MapFS{
		"memory.max": {Data: []byte("900\n")}, "a/memory.max": {Data: []byte("max\n")}, "a/b/memory.max": {Data: []byte("500\n")},
		"memory/memory.limit_in_bytes": {Data: []byte("700\n")},
	}
	for _, c := range []struct {
		group procfs.Cgroup
		want  []uint64
	}{
		{procfs.Cgroup{Path: "/a/b"}, []uint64{500, 900}},
		{procfs.Cgroup{HierarchyID: 4, Controllers: []string{"memory"}, Path: "/not/mounted"}, []uint64{700}},
		{procfs.Cgroup{HierarchyID: 5, Controllers: []string{"cpu"}, Path: "/a/b"}, nil},
	} {
		if got := cgroupLimits(root, []procfs.Cgroup{c.group}); !slices.Equal(got, c.want) {
			t.Errorf("%+v: %v, want %v", c.group, got, c.want)
		}
	}
}
