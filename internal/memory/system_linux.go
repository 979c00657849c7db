package memory

import (
	"io/fs"
	"math"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/prometheus/procfs"
)

// Resident returns this process's bytes now and at their peak, or zeros.
// getrusage would not do: its peak starts from that of the parent.
func Resident() (now, peak uint64) {
	s := status()
	return s.VmRSS, s.VmHWM
}

// private returns the part of the process that counts against its bounds. Mapped
// files, such as the program's code, do not: the kernel drops them at need.
func private() int64 { return int64(status().RssAnon) }

// status returns zeros where there is no /proc.
func status() (s procfs.ProcStatus) {
	if self, err := procfs.Self(); err == nil {
		s, _ = self.NewStatus()
	}
	return s
}

func bounds() (all []bound) {
	proc, err := procfs.NewDefaultFS()
	if err != nil {
		return nil
	}
	if info, err := proc.Meminfo(); err == nil && info.MemAvailableBytes != nil {
		all = append(all, bound{Room: Room{int64(*info.MemAvailableBytes), machine}})
	}
	self, err := proc.Self()
	if err != nil {
		return all
	}
	groups, _ := self.Cgroups()
	for _, bytes := range cgroupRooms(os.DirFS("/sys/fs/cgroup"), groups) {
		all = append(all, bound{Room: Room{bytes, "this container or cgroup"}})
	}
	if limits, err := self.Limits(); err == nil {
		used := status()
		all = append(all, rlimit(limits.AddressSpace, used.VmSize, "ulimit -v")...)
		all = append(all, rlimit(limits.DataSize, used.VmData, "ulimit -d")...)
	}
	return all
}

// arena is the step in which Go takes addresses for its heap. It may ask for two
// at once, to align one.
const arena = 64 << 20

func rlimit(limit, used uint64, name string) []bound {
	if limit > math.MaxInt64 {
		return nil
	}
	return []bound{{Room{int64(limit) - int64(used) - 2*arena, "the limit of " + name}, true}}
}

// A cgroupVersion names the files of the memory controller.
type cgroupVersion struct {
	mount, usage, statPrefix, mapped string
	limits                           []string
}

var (
	cgroupV1 = cgroupVersion{"memory", "memory.usage_in_bytes", "total_", "rss", []string{"memory.limit_in_bytes"}}
	// Above memory.high a process is not ended, but slowed until it seems to hang.
	cgroupV2 = cgroupVersion{".", "memory.current", "", "anon", []string{"memory.max", "memory.high"}}
)

// cgroupRooms returns what is left in each of the groups and of their ancestors
// that has a limit. A container may see its own group at the root, whatever its path.
func cgroupRooms(root fs.FS, groups []procfs.Cgroup) (rooms []int64) {
	for _, group := range groups {
		version := cgroupV2
		if slices.Contains(group.Controllers, "memory") {
			version = cgroupV1
		} else if group.HierarchyID != 0 {
			continue
		}
		for dir := path.Join("/", group.Path); ; dir = path.Dir(dir) {
			if room, limited := version.room(root, dir); limited {
				rooms = append(rooms, room)
			}
			if dir == "/" {
				break
			}
		}
	}
	return rooms
}

// room does not count as used what the kernel drops at need. That is cached files,
// and the parts of huge pages that a process has given back. The kernel frees those
// only under pressure, so a worker would seem full after one large run.
func (v cgroupVersion) room(root fs.FS, dir string) (bytes int64, limited bool) {
	read := func(file string) string {
		text, _ := fs.ReadFile(root, path.Join(v.mount, dir, file))
		return strings.TrimSpace(string(text))
	}
	stat := map[string]int64{}
	var limits []int64
	addLimit := func(text string) {
		// For no limit, version 2 says "max" and version 1 a number near 2^63.
		if limit, err := strconv.ParseInt(text, 10, 62); err == nil {
			limits = append(limits, limit)
		}
	}
	for _, file := range v.limits {
		addLimit(read(file))
	}
	for line := range strings.SplitSeq(read("memory.stat"), "\n") {
		name, value, _ := strings.Cut(line, " ")
		if name == "hierarchical_memory_limit" { // of ancestors that a container cannot see
			addLimit(value)
		} else if name, ok := strings.CutPrefix(name, v.statPrefix); ok {
			stat[name], _ = strconv.ParseInt(value, 10, 64)
		}
	}
	if limits == nil {
		return 0, false
	}
	used, _ := strconv.ParseInt(read(v.usage), 10, 64)
	used -= stat["active_file"] + stat["inactive_file"]
	if mapped, ok := stat[v.mapped]; ok {
		used -= max(stat["active_anon"]+stat["inactive_anon"]-mapped-stat["shmem"]-stat["swapcached"], 0)
	}
	return slices.Min(limits) - max(used, 0), true
}
