/* Goes ahead of a sample's my.c; see glue.c. */
extern int forced_tile, forced_steps, forced_cache, forced_lean;

#define STG_TILE forced_tile
#define STG_TILE_STEPS forced_steps
#define STG_LEAN forced_lean
#define STG_CACHE_BYTES forced_cache
#define STG_THREADED_CELLS 1
