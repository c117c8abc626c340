import { createModel, type Model, type ModelDefinition } from "@sizelab/model";

/** A model as a function of its parameters. It is compiled on first use, and only once. */
export function familyOf(define: () => ModelDefinition | Model): (parameters: Record<string, number>) => Model {
  let model: Model | undefined;
  return (parameters) => {
    if (!model) {
      const made = define();
      model = "withParameters" in made ? made : createModel(made);
    }
    return model.withParameters(parameters);
  };
}
