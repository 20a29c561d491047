-- What each facility can treat, with all that those capabilities include; and which of them are
-- assumed. The server fills them in for the facilities of running plans when it starts.
alter table facility
  add capabilities text[] not null default '{}',
  add assumed      text[] not null default '{}';

-- Whether a version was loaded by the name of a shipped plan, so that an upgrade may replace it.
alter table plan_version add shipped boolean not null default false;

-- Release 1.0.0 did not record that. These are the digests of the six texts that it shipped.
update plan_version set shipped = true
where loaded_by is null and encode(sha256(convert_to(source, 'UTF8')), 'hex') in (
  '4a706977640d01c3aa0b6f8b0c7c36a3656021ff10935938bde9576be2c67050',
  'f752b20f58f091d0d5464022a8e16b71116cfc6ead1e5fe1abc8642a114112d7',
  '4499b148853cddf7d1be9afe02a0a9f7c1bde890c5f7c4c34d3899a376b30c16',
  'a73fc96b759409c6da19ccb594305de5ca1cd98a9768ce95807f74f6a775f8e6',
  '942d7efb6d0447b2b7731ecfb8203cfae8eb18b3cdf3a148695656de9f4f924e',
  '2a230d1bf9f4d4a25218864430fe83aacff882d7c4f71717b447c35d4b463388');
