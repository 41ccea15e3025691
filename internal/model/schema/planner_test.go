package schema

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

// plannerWith returns a planner in which the first few samples are unusual.
func plannerWith(few int, unusual, usual sample) *planner {
	p := new(planner)
	for i := range samplesPerPlan {
		if i < few {
			p.samples = append(p.samples, unusual)
		} else {
			p.samples = append(p.samples, usual)
		}
	}
	return p
}

func TestAPlanHasRoomForWhatIsUsual(t *testing.T) {
	small, large := &Type{size: 32}, &Type{size: 1024}
	usual := sample{elements: counts{{small, 2}}, text: 500}
	unusual := sample{elements: counts{{small, 3}, {large, 1}}, text: 3000}

	rare := plannerWith(1, unusual, usual)
	assert.Equal(t, counts{{small, 2}}, rare.bestCounts())
	assert.Equal(t, 512, rare.bestTextSize())

	// Room for a small element pays sooner than room for a large one.
	half := plannerWith(samplesPerPlan/2, unusual, usual)
	assert.Equal(t, counts{{small, 3}}, half.bestCounts())

	all := plannerWith(samplesPerPlan, unusual, usual)
	assert.Equal(t, unusual.elements, all.bestCounts())
	assert.Equal(t, 3008, all.bestTextSize())
}

func TestAPlanIsBounded(t *testing.T) {
	small, large := &Type{size: 8}, &Type{size: 1024}
	p := plannerWith(0, sample{}, sample{elements: counts{{small, 1000}, {large, 1000}}, text: 1 << 20})
	assert.Equal(t, counts{{small, maxArrayLength}, {large, (maxRoom - 8*maxArrayLength) / 1024}}, p.bestCounts())
	assert.LessOrEqual(t, p.bestTextSize(), maxChunk)
}
