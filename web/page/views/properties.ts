// The rules as they were read, and their properties.

import { section, type View } from "../view";

export const properties: View = {
  name: "properties",
  title: "Properties",
  build: ({ slot }) => [
    section(
      "Rules and properties",
      slot(() => ({ name: "info" })),
    ),
  ],
};
