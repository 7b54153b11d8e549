/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * An index finds objects by a 64-bit key and walks them in key order. Inserting
 * allocates nothing, so it can be the step that commits. Its user does the locking.
 */
#ifndef _TESSERA_INDEX_H
#define _TESSERA_INDEX_H

#include <linux/rbtree_augmented.h>

struct tessera_node {
	struct rb_node rb;
	u64 key;
};

struct tessera_index {
	struct rb_root root;
	unsigned long count;
};

/* The object around a node, or NULL for no node. */
#define tessera_node_entry(node, type, member) rb_entry_safe(node, type, member)

static inline struct tessera_node *tessera_index_find(const struct tessera_index *index, u64 key)
{
	struct rb_node *rb = index->root.rb_node;

	while (rb) {
		struct tessera_node *node = rb_entry(rb, struct tessera_node, rb);

		if (key == node->key)
			return node;
		rb = key < node->key ? rb->rb_left : rb->rb_right;
	}
	return NULL;
}

/* The node with the lowest key at or above @key. */
static inline struct tessera_node *tessera_index_from(const struct tessera_index *index, u64 key)
{
	struct rb_node *rb = index->root.rb_node;
	struct tessera_node *best = NULL;

	while (rb) {
		struct tessera_node *node = rb_entry(rb, struct tessera_node, rb);

		if (key <= node->key) {
			best = node;
			rb = rb->rb_left;
		} else {
			rb = rb->rb_right;
		}
	}
	return best;
}

static inline struct tessera_node *tessera_index_after(const struct tessera_index *index, u64 key)
{
	return key == U64_MAX ? NULL : tessera_index_from(index, key + 1);
}

static inline struct tessera_node *tessera_index_first(const struct tessera_index *index)
{
	return rb_entry_safe(rb_first(&index->root), struct tessera_node, rb);
}

static inline struct tessera_node *tessera_index_next(const struct tessera_node *node)
{
	return rb_entry_safe(rb_next(&node->rb), struct tessera_node, rb);
}

/* Returns false if the key is taken. */
static inline bool tessera_index_add(struct tessera_index *index, struct tessera_node *node)
{
	struct rb_node **link = &index->root.rb_node;
	struct rb_node *parent = NULL;

	while (*link) {
		u64 key = rb_entry(*link, struct tessera_node, rb)->key;

		if (node->key == key)
			return false;
		parent = *link;
		link = node->key < key ? &parent->rb_left : &parent->rb_right;
	}
	rb_link_node(&node->rb, parent, link);
	/* On the path of a call an index mostly has one node, which needs no balancing. */
	if (parent)
		rb_insert_color(&node->rb, &index->root);
	else
		rb_set_parent_color(&node->rb, NULL, RB_BLACK);
	WRITE_ONCE(index->count, index->count + 1);
	return true;
}

static inline void tessera_index_remove(struct tessera_index *index, struct tessera_node *node)
{
	if (index->count == 1)
		index->root = RB_ROOT;
	else
		rb_erase(&node->rb, &index->root);
	WRITE_ONCE(index->count, index->count - 1);
}

#endif /* _TESSERA_INDEX_H */
