package narrative

import (
	"bytes"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// Text returns what a reader would see of div: a line for each paragraph, heading,
// list item and table row, a tab between cells, and an image's alternative text.
// Other white space collapses to one space, except within pre. Scripts and styles
// are left out. The div need not be well-formed.
func Text(div string) string {
	var w textWriter
	tokens := html.NewTokenizer(strings.NewReader(div))
	tokens.AllowCDATA(true)
	for {
		switch kind := tokens.Next(); kind {
		case html.ErrorToken:
			return strings.Trim(w.out.String(), "\n")
		case html.TextToken:
			w.text(tokens.Text())
		case html.StartTagToken:
			w.open(tokens)
		case html.SelfClosingTagToken:
			tokens.NextIsNotRawText() // in XHTML, <script/> is closed
			w.close(w.open(tokens))
		case html.EndTagToken:
			w.close(tagOf(tokens))
		}
	}
}

// tagOf returns the current tag, without any prefix.
func tagOf(tokens *html.Tokenizer) atom.Atom {
	name, _ := tokens.TagName()
	return atom.Lookup(name[bytes.IndexByte(name, ':')+1:])
}

// A textWriter holds separators back until text follows them.
type textWriter struct {
	out         strings.Builder
	breaks      int  // line breaks that are due
	tabs        int  // tabs that are due
	space       bool // whether a space is due
	cells       int  // cells so far in this row
	inCell      bool
	pre, hidden int // how many such elements are open
}

// open handles the current start tag, and returns it.
func (w *textWriter) open(tokens *html.Tokenizer) atom.Atom {
	tag := tagOf(tokens)
	switch tag {
	case atom.Br:
		w.breaks++
	case atom.Img:
		for more := true; more; {
			var name, value []byte
			name, value, more = tokens.TagAttr()
			if string(name) == "alt" {
				w.text(value)
			}
		}
	case atom.Td, atom.Th:
		w.cells++
		if w.cells > 1 {
			w.tabs++
		}
		w.inCell = true
	case atom.Script, atom.Style:
		w.hidden++
	case atom.Pre:
		w.pre++
	}
	w.boundary(tag)
	return tag
}

func (w *textWriter) close(tag atom.Atom) {
	switch tag {
	case atom.Td, atom.Th:
		w.inCell = false
	case atom.Script, atom.Style:
		w.hidden = max(0, w.hidden-1)
	case atom.Pre:
		w.pre = max(0, w.pre-1)
	}
	w.boundary(tag)
}

// boundary marks the start or end of an element. Blocks within a cell stay on
// their row's line.
func (w *textWriter) boundary(tag atom.Atom) {
	switch tag {
	case atom.Table, atom.Tr:
		w.breaks, w.tabs, w.cells, w.inCell = max(w.breaks, 1), 0, 0, false
	case atom.Address, atom.Blockquote, atom.Caption, atom.Dd, atom.Div, atom.Dl, atom.Dt,
		atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6, atom.Hr,
		atom.Li, atom.Ol, atom.P, atom.Pre, atom.Ul:
		if w.inCell {
			w.space = true
		} else {
			w.breaks = max(w.breaks, 1)
		}
	}
}

func (w *textWriter) text(text []byte) {
	if w.hidden > 0 {
		return
	}
	for _, c := range text {
		if w.pre == 0 && (c == ' ' || c == '\t' || c == '\n' || c == '\r') {
			w.space = true
			continue
		}
		w.separate()
		w.out.WriteByte(c)
	}
}

// separate writes the separators that are due.
func (w *textWriter) separate() {
	switch {
	case w.breaks > 0 || w.tabs > 0:
		w.out.WriteString(strings.Repeat("\n", w.breaks))
		w.out.WriteString(strings.Repeat("\t", w.tabs))
	case w.space && w.out.Len() > 0:
		w.out.WriteByte(' ')
	}
	w.breaks, w.tabs, w.space = 0, 0, false
}
