-- The rotation in which a run holds a slot, so that one marked in error can give it back after the
-- engine has forgotten the run.
alter table report_run add column rotation text;

-- Runs that used a slot since a rotation that is still running began. PostgreSQL's JSON has no NUL.
update report_run run set rotation = running.key
from plan_state, jsonb_each(replace(state, '\u0000', '\u0020')::jsonb -> 'rotations') running
where plan_state.plan = run.plan
  and jsonb_exists(running.value -> 'members', coalesce(run.reached, run.assigned))
  and run.counted >= (select min(started) from report_activation
                      where plan = run.plan and ended is null and jsonb_exists(running.value -> 'modes', mode));
