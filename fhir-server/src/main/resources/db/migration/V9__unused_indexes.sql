-- Two of HAPI's indexes that no search here needs. The first was a fifth of all that a report stored.
-- Token searches go by hash, and :missing and _sort find a resource's tokens by its id.
drop index idx_sp_token_hash_v2;
-- For the _source parameter, which is not offered.
drop index idx_resver_id_src_uri;
