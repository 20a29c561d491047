package headroom.server.fhir.rest;

/** Marks a bean whose HAPI-annotated methods the FHIR endpoint serves. */
public interface FhirProvider {}
