package memory

import (
	"os"
	"slices"
	"syscall"
	"testing"
	"testing/fstest"

	"github.com/prometheus/procfs"
)

func TestCgroupRooms(t *testing.T) {
	root := fstest.MapFS{}
	for name, text := range map[string]string{
		"memory.max": "900\n", "a/memory.max": "max\n",
		"a/b/memory.max": "500\n", "a/b/memory.current": "130\n", "a/b/memory.stat": "anon 100\nactive_file 10\ninactive_file 20\n",
		"memory/memory.limit_in_bytes": "700\n", "memory/memory.usage_in_bytes": "90\n",
		"memory/memory.stat":                "active_file 1\ntotal_active_file 40\n",
		"memory/free/memory.limit_in_bytes": "9223372036854771712\n",
		"huge/memory.max":                   "300\n", "huge/memory.current": "240\n", "huge/memory.stat": "anon 50\nshmem 10\nactive_anon 5\ninactive_anon 230\n",
		"memory/huge/memory.limit_in_bytes": "300\n", "memory/huge/memory.usage_in_bytes": "240\n",
		"memory/huge/memory.stat": "rss 1\ntotal_rss 50\ntotal_inactive_anon 230\n",

		"slowed/memory.max": "max\n", "slowed/memory.high": "200\n",
		"memory/child/memory.stat": "hierarchical_memory_limit 100\n",
	} {
		root[name] = &fstest.MapFile{Data: []byte(text)}
	}
	for _, c := range []struct {
		group procfs.Cgroup
		want  []int64
	}{
		{procfs.Cgroup{Path: "/a/b"}, []int64{400, 900}},
		{procfs.Cgroup{HierarchyID: 4, Controllers: []string{"memory"}, Path: "/not/mounted"}, []int64{650}},
		{procfs.Cgroup{HierarchyID: 4, Controllers: []string{"memory"}, Path: "/free"}, []int64{650}},
		{procfs.Cgroup{Path: "/huge"}, []int64{235, 900}},
		{procfs.Cgroup{HierarchyID: 4, Controllers: []string{"memory"}, Path: "/huge"}, []int64{240, 650}},
		{procfs.Cgroup{Path: "/slowed"}, []int64{200, 900}},
		{procfs.Cgroup{HierarchyID: 4, Controllers: []string{"memory"}, Path: "/child"}, []int64{100, 650}},
		{procfs.Cgroup{HierarchyID: 5, Controllers: []string{"cpu"}, Path: "/a/b"}, nil},
	} {
		if got := cgroupRooms(root, []procfs.Cgroup{c.group}); !slices.Equal(got, c.want) {
			t.Errorf("%+v: %v, want %v", c.group, got, c.want)
		}
	}
}

// A cgroup's room leaves out cached files. Adding the program's code to that would
// make it larger than the limit.
func TestMappedFilesAreNotPartOfTheCapacity(t *testing.T) {
	const size = 2 << 20
	program, err := os.Open("/proc/self/exe")
	if err != nil {
		t.Skip(err)
	}
	defer program.Close() //nolint:errcheck // it was only read
	mapped, err := syscall.Mmap(int(program.Fd()), 0, size, syscall.PROT_READ, syscall.MAP_SHARED|syscall.MAP_POPULATE)
	if err != nil {
		t.Skip(err)
	}
	defer syscall.Munmap(mapped) //nolint:errcheck // the test is over
	counted := private()
	if resident, _ := Resident(); counted <= 0 || counted > int64(resident)-size {
		t.Errorf("%d of %d resident bytes count", counted, resident)
	}
}
