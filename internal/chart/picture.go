package chart

import (
	"bytes"
	"fmt"
	"image/png"
	"slices"

	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

const (
	// panelsPerPicture can still be read on one screen or one page.
	panelsPerPicture = 6
	// MaxPictures are drawn of one figure. Their captions tell of any more panels.
	MaxPictures = 20
	dotsPerInch = 200
)

// A Picture has some panels of a figure.
type Picture struct{ layout *layout }

// Pictures divides the panels evenly among pictures, which share their scales and
// the looks of their curves. The figure needs at least one curve.
func (f Figure) Pictures() (pictures []Picture) {
	f = f.abridged()
	shared := layout{Figure: f, x: f.xScale(), y: f.yScale(), looks: assignLooks(f.curves())}
	count := (len(f.Panels) + panelsPerPicture - 1) / panelsPerPicture
	for i := range count {
		l := shared
		l.Panels = f.Panels[i*len(f.Panels)/count : (i+1)*len(f.Panels)/count]
		l.Caption = slices.Concat(f.Caption, l.key())
		if count > 1 {
			l.Caption = append(l.Caption, fmt.Sprintf("Picture %d of %d.", i+1, count))
		}
		l.measure()
		pictures = append(pictures, Picture{&l})
	}
	return pictures
}

// abridged leaves out the panels that no picture has room for. Those with failures
// then come first.
func (f Figure) abridged() Figure {
	const room = MaxPictures * panelsPerPicture
	if len(f.Panels) <= room {
		return f
	}
	sound := slices.DeleteFunc(slices.Clone(f.Panels), Panel.failed)
	failed := slices.DeleteFunc(slices.Clone(f.Panels), func(p Panel) bool { return !p.failed() })
	omission := fmt.Sprintf("The pictures have %d of %d panels. Runs went wrong in %d of those that are left out.",
		room, len(f.Panels), max(0, len(failed)-room))
	f.Panels, f.Caption = slices.Concat(failed, sound)[:room], append(slices.Clone(f.Caption), omission)
	return f
}

// SVG draws the picture as a vector image.
func (p Picture) SVG() ([]byte, error) {
	size := p.layout.size()
	canvas := &svgCanvas{Canvas: vgsvg.New(size.X, size.Y)}
	p.layout.draw(draw.New(canvas))
	var file bytes.Buffer
	if _, err := canvas.WriteTo(&file); err != nil {
		return nil, err
	}
	return canvas.forAnyFont(file.Bytes()), nil
}

// PNG draws the picture as a raster image, which takes about PNGMemory bytes.
func (p Picture) PNG() ([]byte, error) {
	size := p.layout.size()
	canvas := vgimg.NewWith(vgimg.UseWH(size.X, size.Y), vgimg.UseDPI(dotsPerInch))
	p.layout.draw(draw.New(canvas))
	var file bytes.Buffer
	err := png.Encode(&file, canvas.Image())
	return file.Bytes(), err
}

// PNGMemory returns about the bytes that [Picture.PNG] needs.
func (p Picture) PNGMemory() int64 {
	const bytesPerDot = 2 * 4 // vgimg copies the image that it starts from
	size := p.layout.size()
	return int64(size.X.Dots(dotsPerInch)*size.Y.Dots(dotsPerInch)) * bytesPerDot
}
