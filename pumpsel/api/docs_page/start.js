const spec = await (await fetch("openapi.json")).json();

// Swagger UI would fill each optional field of an upload with a made-up value, and send it.
for (const operation of Object.values(spec.paths).flatMap(Object.values)) {
  const form = operation.requestBody?.content["multipart/form-data"];
  const fields = form ? spec.components.schemas[form.schema.$ref.split("/").pop()].properties : {};
  for (const field of Object.values(fields)) {
    if (!("default" in field)) field.examples = [""];
  }
}

SwaggerUIBundle({
  spec,
  dom_id: "#docs",
  deepLinking: true,
  tryItOutEnabled: true,
  displayRequestDuration: true,
  defaultModelsExpandDepth: 0,
  // Otherwise it sends the document to an outside service.
  validatorUrl: null,
});
