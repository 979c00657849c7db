package stress

import (
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/prometheus/procfs"
)

// residentMemory returns this process's bytes now and at their peak, or zeros.
// getrusage would not do: its peak starts from that of the parent.
func residentMemory() (now, peak uint64) {
	self, err := procfs.Self()
	if err != nil {
		return 0, 0
	}
	status, _ := self.NewStatus()
	return status.VmRSS, status.VmHWM
}

// availableMemory returns the bytes that a new process could take, or 0.
func availableMemory() uint64 {
	proc, err := procfs.NewDefaultFS()
	if err != nil {
		return 0
	}
	var bounds []uint64
	if info, err := proc.Meminfo(); err == nil && info.MemAvailableBytes != nil {
		bounds = append(bounds, *info.MemAvailableBytes)
	}
	if self, err := proc.Self(); err == nil {
		groups, _ := self.Cgroups()
		bounds = append(bounds, cgroupLimits(os.DirFS("/sys/fs/cgroup"), groups)...)
	}
	if len(bounds) == 0 {
		return 0
	}
	return slices.Min(bounds)
}

// cgroupLimits returns the memory limits of the groups and of their ancestors.
// A container may see its own group at the root, whatever its path.
func cgroupLimits(root fs.FS, groups []procfs.Cgroup) (limits []uint64) {
	for _, group := range groups {
		mount, file := ".", "memory.max"
		if slices.Contains(group.Controllers, "memory") {
			mount, file = "memory", "memory.limit_in_bytes"
		} else if group.HierarchyID != 0 {
			continue
		}
		for dir := path.Join("/", group.Path); ; dir = path.Dir(dir) {
			text, _ := fs.ReadFile(root, path.Join(mount, dir, file))
			if limit, err := strconv.ParseUint(strings.TrimSpace(string(text)), 10, 64); err == nil {
				limits = append(limits, limit)
			}
			if dir == "/" {
				break
			}
		}
	}
	return limits
}
