// Usage: validate-manifests.mjs FILE. Checks each document against the Kubernetes schemas: required fields, enumerations, formats.
import { readFileSync } from "node:fs";
import { parseAllDocuments } from "yaml";

for (const document of parseAllDocuments(readFileSync(process.argv[2], "utf8"))) {
  const resource = document.toJS();
  try {
    const models = await import(`kubernetes-models/${resource.apiVersion}/${resource.kind}`);
    new models[resource.kind](resource).validate();
  } catch (error) {
    console.error(`${resource.kind} ${resource.metadata?.name}: ${error.message}`);
    process.exitCode = 1;
  }
}
