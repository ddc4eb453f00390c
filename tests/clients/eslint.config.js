// Run from the project's root, so that it also covers the web pages.

import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "no-eval": "error",
      "no-var": "error",
      "prefer-const": "error",
      // Text from users' files must never be parsed as markup.
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML", "setHTMLUnsafe"].map((property) => ({
          property,
        })),
      ],
    },
  },
  { files: ["reports/web/**"], languageOptions: { globals: globals.browser } },
  { files: ["tests/clients/**"], languageOptions: { globals: globals.node } },
];
