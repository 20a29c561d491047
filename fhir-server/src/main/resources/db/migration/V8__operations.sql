-- Retention erases what identifies a resend along with the resource that it led to.
create index capacity_receipt_resource on capacity_receipt (resource);
create index sent_identifier_resource on sent_identifier (resource);
