SwaggerUIBundle({
  url: "../api-docs",
  dom_id: "#api",
  deepLinking: true,
  docExpansion: "none",
  defaultModelsExpandDepth: -1,
  // The default would send this server's address to a public validation service.
  validatorUrl: null,
});
