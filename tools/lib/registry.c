// SPDX-License-Identifier: MIT
/* The registry's server. */
#include "registry.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "failure.h"
#include "map.h"
#include "notice.h"

/* What one user holds of the registry. It goes when that is nothing. */
struct account {
	struct tsr_node node; /* by uid */
	unsigned int n_names;
	unsigned int n_waits;
};

/* A published name, or a wait for one. Either ends with the token behind its handle. */
struct claim {
	struct tsr_node node; /* by handle */
	struct account *account;
	uint64_t token;
	pid_t pid;
	struct tessera_message *wait; /* NULL for a name */
	char name[];
};

/* Claims in the byte order of their names, and under one name by handle. */
struct roll {
	struct claim **claims;
	size_t n_claims;
	size_t capacity;
};

struct reservation {
	struct reservation *next;
	uid_t uid;
	char pattern[];
};

struct tessera_registry {
	const struct tsr_registry_ops *ops;

	pthread_mutex_t lock; /* guards all that follows */
	struct tsr_map accounts;
	struct tsr_map claims;
	struct roll names;
	struct roll waits;
	struct reservation *reservations;
};

static bool is_name(const char *name, size_t length)
{
	for (size_t i = 0; i < length; i++) {
		const unsigned char c = name[i];

		if (c <= ' ' || c > '~' || c == '*')
			return false;
	}
	return length && length <= TESSERA_MAX_NAME;
}

/* The place of the first claim that is not below @name and @handle. */
static size_t roll_position(const struct roll *roll, const char *name, uint64_t handle)
{
	size_t low = 0, high = roll->n_claims;

	while (low < high) {
		const size_t middle = low + (high - low) / 2;
		const int order = strcmp(roll->claims[middle]->name, name);

		if (order < 0 || (!order && roll->claims[middle]->node.key < handle))
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

static struct claim *roll_find(const struct roll *roll, const char *name)
{
	const size_t index = roll_position(roll, name, 0);

	return index < roll->n_claims && !strcmp(roll->claims[index]->name, name) ?
		       roll->claims[index] :
		       NULL;
}

static bool roll_make_room(struct roll *roll)
{
	const size_t capacity = 2 * roll->capacity + 16;
	struct claim **claims;

	if (roll->n_claims < roll->capacity)
		return true;
	claims = reallocarray(roll->claims, capacity, sizeof(struct claim *));
	if (!claims)
		return false;
	roll->claims = claims;
	roll->capacity = capacity;
	return true;
}

static void roll_insert(struct roll *roll, struct claim *claim)
{
	const size_t index = roll_position(roll, claim->name, claim->node.key);

	memmove(&roll->claims[index + 1], &roll->claims[index],
		(roll->n_claims - index) * sizeof(struct claim *));
	roll->claims[index] = claim;
	roll->n_claims++;
}

static void roll_remove(struct roll *roll, const struct claim *claim)
{
	const size_t index = roll_position(roll, claim->name, claim->node.key);

	roll->n_claims--;
	memmove(&roll->claims[index], &roll->claims[index + 1],
		(roll->n_claims - index) * sizeof(struct claim *));
}

static struct account *get_account(struct tessera_registry *registry, uid_t uid)
{
	struct tsr_node *node = tsr_map_find(&registry->accounts, uid);
	struct account *account;

	if (node)
		return container_of(node, struct account, node);
	account = calloc(1, sizeof(*account));
	if (account) {
		account->node.key = uid;
		tsr_map_add(&registry->accounts, &account->node);
	}
	return account;
}

static void put_account(struct tessera_registry *registry, struct account *account)
{
	if (account && !account->n_names && !account->n_waits) {
		tsr_map_remove(&registry->accounts, account->node.key);
		free(account);
	}
}

static uid_t owner(const struct claim *claim)
{
	return claim->account->node.key;
}

/* Answers a wait with @status, or withdraws a name. */
static void end_claim(struct tessera_registry *registry, struct tessera_conn *conn,
		      struct claim *claim, int status)
{
	if (claim->wait) {
		roll_remove(&registry->waits, claim);
		claim->account->n_waits--;
		tessera_reply(claim->wait, status);
	} else {
		roll_remove(&registry->names, claim);
		claim->account->n_names--;
	}
	tsr_map_remove(&registry->claims, claim->node.key);
	tsr_release(conn, claim->node.key);
	put_account(registry, claim->account);
	free(claim);
}

static void on_token_end(const struct tessera_notice *notice)
{
	struct tessera_registry *registry = notice->context;
	struct tsr_node *node;

	pthread_mutex_lock(&registry->lock);
	node = tsr_map_find(&registry->claims, notice->id);
	if (node)
		end_claim(registry, notice->conn, container_of(node, struct claim, node), -ESRCH);
	pthread_mutex_unlock(&registry->lock);
}

/* Another thread may not yet have heard of a token's end, so this asks. */
static bool survives(struct tessera_registry *registry, struct tessera_conn *conn,
		     struct claim *claim)
{
	if (registry->ops->is_usable(conn, claim->node.key))
		return true;
	end_claim(registry, conn, claim, 0);
	return false;
}

static struct claim *find(struct tessera_registry *registry, struct tessera_conn *conn,
			  const char *name)
{
	struct claim *claim = roll_find(&registry->names, name);

	return claim && survives(registry, conn, claim) ? claim : NULL;
}

static struct claim *find_next(struct tessera_registry *registry, struct tessera_conn *conn,
			       const char *name)
{
	const struct roll *names = &registry->names;
	const size_t index = roll_position(names, name, UINT64_MAX);

	while (index < names->n_claims) {
		if (survives(registry, conn, names->claims[index]))
			return names->claims[index];
	}
	return NULL;
}

static const struct reservation *find_reservation(const struct tessera_registry *registry,
						  const char *name)
{
	const struct reservation *best = NULL;

	for (const struct reservation *each = registry->reservations; each; each = each->next) {
		const size_t length = strcspn(each->pattern, "*");

		if (!strcmp(each->pattern, name))
			return each;
		if (each->pattern[length] && !strncmp(each->pattern, name, length) &&
		    (!best || length + 1 > strlen(best->pattern)))
			best = each;
	}
	return best;
}

/* The limit on all users keeps one with many uids from using up the host's handles. */
static int check_room(const struct tessera_registry *registry, struct tessera_message *message,
		      const char *name, const struct account *account)
{
	const bool is_wait = message->method == TSR_REGISTRY_WAIT;
	const char *what = is_wait ? "a user's waits for a name" : "a user's names";
	size_t limit = is_wait ? TESSERA_MAX_USER_WAITS : TESSERA_MAX_USER_NAMES;
	size_t used = is_wait ? account->n_waits : account->n_names;

	if (used < limit && (is_wait || !find_reservation(registry, name))) {
		what = "all names and waits";
		limit = TESSERA_MAX_NAMES;
		used = registry->claims.n_nodes;
	}
	if (used < limit)
		return 0;
	return tessera_refuse(message, -EDQUOT,
			      "over quota for %s: the limit is %zu, with %zu in use", what, limit,
			      used);
}

/* Keeps and watches the request's @token, for a wait or a name. */
static int add_claim(struct tessera_registry *registry, struct tessera_message *message,
		     const char *name, struct tessera_ref token, struct claim **result)
{
	const bool is_wait = message->method == TSR_REGISTRY_WAIT;
	struct roll *roll = is_wait ? &registry->waits : &registry->names;
	struct account *account = get_account(registry, message->uid);
	struct claim *claim = calloc(1, sizeof(*claim) + strlen(name) + 1);
	int error = -ENOMEM;

	if (account && claim && roll_make_room(roll))
		error = check_room(registry, message, name, account);
	if (!error)
		error = registry->ops->watch(message->conn, token.handle, on_token_end, registry);
	if (error) {
		free(claim);
		put_account(registry, account);
		return error;
	}
	if (is_wait)
		account->n_waits++;
	else
		account->n_names++;
	tessera_keep_token(message->request, token.handle);
	claim->node.key = token.handle;
	claim->account = account;
	claim->token = token.id;
	claim->pid = message->pid;
	memcpy(claim->name, name, strlen(name) + 1);
	tsr_map_add(&registry->claims, &claim->node);
	roll_insert(roll, claim);
	*result = claim;
	return 0;
}

static void give(struct tessera_message *message, const struct claim *claim)
{
	tessera_give_token(message->reply, claim->node.key, TSR_NAME_RIGHTS);
}

static int check_publish(struct tessera_registry *registry, struct tessera_message *message,
			 const char *name, struct tessera_ref token, const struct claim *holder)
{
	const struct reservation *reservation = find_reservation(registry, name);

	if (reservation && reservation->uid != message->uid)
		return tessera_refuse(message, -EPERM, "the name '%s' is reserved for uid %u", name,
				      reservation->uid);
	if (holder && owner(holder) != message->uid)
		return tessera_refuse(message, -EPERM, "the name '%s' belongs to uid %u", name,
				      owner(holder));
	if (holder && holder->token != token.id)
		return tessera_refuse(message, -EEXIST, "pid %d has published '%s' already",
				      holder->pid, name);
	if (token.state & TESSERA_STATE_DEAD || (token.rights & TSR_NAME_RIGHTS) != TSR_NAME_RIGHTS)
		return tessera_refuse(message, -EINVAL,
				      "a name needs a living token that can be called and given");
	return 0;
}

static int publish(struct tessera_registry *registry, struct tessera_message *message,
		   const char *name, struct tessera_ref token)
{
	struct claim *claim = find(registry, message->conn, name);
	int error = check_publish(registry, message, name, token, claim);

	if (error || claim)
		return error;
	error = add_claim(registry, message, name, token, &claim);
	if (!claim)
		return error;
	for (struct claim *wait; (wait = roll_find(&registry->waits, name));) {
		give(wait->wait, claim);
		end_claim(registry, message->conn, wait, 0);
	}
	return 0;
}

static int begin_wait(struct tessera_registry *registry, struct tessera_message *message,
		      const char *name, struct tessera_ref token)
{
	struct claim *claim = NULL;
	const int error = add_claim(registry, message, name, token, &claim);

	if (!claim)
		return error;
	claim->wait = message;
	tessera_defer(message);
	return 0;
}

static int serve_locked(struct tessera_registry *registry, struct tessera_message *message,
			const char *name, struct tessera_ref token)
{
	struct claim *claim;

	if (message->method == TSR_REGISTRY_PUBLISH)
		return publish(registry, message, name, token);
	if (message->method == TSR_REGISTRY_NEXT)
		claim = find_next(registry, message->conn, name);
	else
		claim = find(registry, message->conn, name);
	if (!claim && message->method == TSR_REGISTRY_WAIT)
		return begin_wait(registry, message, name, token);
	if (!claim)
		return tessera_refuse(message, -ESRCH, "nobody has published '%s'", name);

	switch (message->method) {
	case TSR_REGISTRY_UNPUBLISH:
		if (owner(claim) != message->uid)
			return tessera_refuse(message, -EPERM, "the name '%s' belongs to uid %u",
					      name, owner(claim));
		end_claim(registry, message->conn, claim, 0);
		return 0;
	case TSR_REGISTRY_LOOKUP:
	case TSR_REGISTRY_WAIT:
		/* Sent now: once the lock is gone, another thread may release the handle. */
		give(message, claim);
		tessera_reply(message, 0);
		return 0;
	default:
		tessera_write_string(message->reply, claim->name);
		tessera_write_u64(message->reply, claim->token);
		tessera_write_u32(message->reply, owner(claim));
		tessera_write_i32(message->reply, claim->pid);
		return 0;
	}
}

static int serve(struct tessera_message *message)
{
	struct tessera_registry *registry = message->context;
	const bool has_token = message->method == TSR_REGISTRY_PUBLISH ||
			       message->method == TSR_REGISTRY_WAIT;
	const char *name = tessera_read_string(message->request);
	const struct tessera_ref token = has_token ? tessera_read_token(message->request) :
						     (struct tessera_ref){};
	int status = tessera_read_end(message->request);

	if (status)
		return status;
	/* A one-way message that was kept open would hold up all others. */
	if (message->one_way)
		return -EINVAL;
	if (has_token && (!token.handle || token.state & TESSERA_STATE_PROOF))
		return tessera_refuse(message, -EINVAL, "the registry must be given a token");
	if (message->method != TSR_REGISTRY_NEXT && !is_name(name, strlen(name)))
		return tessera_refuse(
			message, -EINVAL,
			"a name has 1 to %d printable ASCII characters other than space and '*'",
			TESSERA_MAX_NAME);

	pthread_mutex_lock(&registry->lock);
	status = serve_locked(registry, message, name, token);
	pthread_mutex_unlock(&registry->lock);
	return status;
}

static void end_all(struct tessera_registry *registry, struct roll *roll)
{
	while (roll->n_claims)
		end_claim(registry, NULL, roll->claims[roll->n_claims - 1], -ESRCH);
}

/* The connection has gone, and the handles with it. */
static void destroy(void *context)
{
	struct tessera_registry *registry = context;

	end_all(registry, &registry->waits);
	end_all(registry, &registry->names);
	for (struct reservation *each = registry->reservations, *next; each; each = next) {
		next = each->next;
		free(each);
	}
	tsr_map_drain(&registry->accounts);
	tsr_map_drain(&registry->claims);
	free(registry->waits.claims);
	free(registry->names.claims);
	free(registry);
}

const struct tessera_service tsr_registry_service = {
	.interface = &tsr_registry_interface,
	.handler = serve,
	.release = destroy,
};

struct tessera_registry *tsr_registry_new(const struct tsr_registry_ops *ops)
{
	struct tessera_registry *registry = calloc(1, sizeof(*registry));

	if (!registry)
		return NULL;
	registry->ops = ops;
	pthread_mutex_init(&registry->lock, NULL);
	tsr_map_init(&registry->accounts);
	tsr_map_init(&registry->claims);
	return registry;
}

static bool is_usable(struct tessera_conn *conn, uint64_t handle)
{
	struct tessera_describe_args info = {};

	return tessera_describe(conn, handle, &info) ||
	       !(info.state & (TESSERA_STATE_DEAD | TESSERA_STATE_REVOKED));
}

int tessera_registry_host(struct tessera_conn *conn, struct tessera_registry **result)
{
	static const struct tsr_registry_ops ops = { tessera_watch, is_usable };
	struct tessera_registry *registry = tsr_registry_new(&ops);
	const struct tessera_token_spec spec = { .name = "registry",
						 .service = &tsr_registry_service,
						 .context = registry };
	struct tessera_ref token;
	int error;

	if (!registry)
		return tsr_fail(-ENOMEM);
	error = tessera_token_create(conn, &spec, &token);
	if (error) {
		destroy(registry);
		return error;
	}
	error = tessera_ioctl(conn, TESSERA_IOC_REGISTRY_CLAIM,
			      &(struct tessera_handle_args){ .handle = token.handle });
	if (error)
		tessera_token_destroy(conn, token.handle, 0);
	else if (result)
		*result = registry;

	if (error == -EPERM)
		return tsr_fail_because(
			error,
			"hosting the registry takes CAP_NET_ADMIN: be root, or use 'unshare -rn'");
	if (error == -EBUSY)
		return tsr_fail_because(error, "this domain has a registry already");
	return error;
}

int tessera_registry_reserve(struct tessera_registry *registry, const char *pattern, uid_t uid)
{
	const size_t length = strlen(pattern);
	const bool is_prefix = length && pattern[length - 1] == '*';
	struct reservation *reservation;

	if (strcmp(pattern, "*") != 0 && !is_name(pattern, length - is_prefix))
		return tsr_fail_because(-EINVAL, "'%s' is neither a name nor a prefix with '*'",
					pattern);
	reservation = malloc(sizeof(*reservation) + length + 1);
	if (!reservation)
		return tsr_fail(-ENOMEM);
	reservation->uid = uid;
	memcpy(reservation->pattern, pattern, length + 1);
	pthread_mutex_lock(&registry->lock);
	reservation->next = registry->reservations;
	registry->reservations = reservation;
	pthread_mutex_unlock(&registry->lock);
	return 0;
}
