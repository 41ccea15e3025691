package main

import (
	"context"
	"io"
)

func runCheck(ctx context.Context, b *batch) int {
	return b.run(ctx, command{
		process: func(ctx context.Context, it item) func() {
			_, issues := it.read(ctx)
			v := it.judge(issues)
			return func() { b.report.add(v) }
		},
		stream: func(ctx context.Context, f *file, r io.Reader) (func(place), error) {
			bundle := b.newLargeBundle(f, r)
			err := bundle.read(ctx, nil)
			return func(at place) { b.report.add(bundle.verdict(at)) }, err
		},
	})
}
