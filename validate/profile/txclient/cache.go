package txclient

import (
	"container/list"
	"time"
)

// A cache remembers the replies that were used last. Its keys are digests, so an entry
// has the same size however long the code was.
type cache struct {
	limit   int
	entries map[key]*list.Element
	byUse   list.List // of cached, the most recently used first
}

type cached struct {
	key     key
	reply   reply
	expires time.Time // zero for never
}

// failureLifetime is how long a question is not put again after it failed.
const failureLifetime = time.Minute

func (c *cache) get(k key, now time.Time) (reply, bool) {
	element := c.entries[k]
	if element == nil {
		return reply{}, false
	}
	entry := element.Value.(cached)
	if !entry.expires.IsZero() && now.After(entry.expires) {
		c.remove(element)
		return reply{}, false
	}
	c.byUse.MoveToFront(element)
	return entry.reply, true
}

// put adds the reply to a question that the cache does not have.
func (c *cache) put(k key, r reply, now time.Time) {
	if r.unasked {
		return
	}
	entry := cached{key: k, reply: r}
	if r.failure != nil && !r.lasting {
		entry.expires = now.Add(failureLifetime)
	}
	if c.entries == nil {
		c.entries = map[key]*list.Element{}
	}
	c.entries[k] = c.byUse.PushFront(entry)
	if len(c.entries) > c.limit {
		c.remove(c.byUse.Back())
	}
}

func (c *cache) remove(element *list.Element) {
	delete(c.entries, c.byUse.Remove(element).(cached).key)
}
