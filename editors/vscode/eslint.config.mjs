import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

const grammarWords =
  "alias blank choice field grammar module optional prec repeat repeat1 seq token".split(" ");

export default defineConfig(
  js.configs.recommended,
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.strictTypeChecked, typescript.configs.stylisticTypeChecked],
    languageOptions: {
      parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname },
    },
    rules: { "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }] },
  },
  {
    files: ["**/grammar.js"],
    languageOptions: {
      globals: Object.fromEntries(grammarWords.map((word) => [word, "readonly"])),
    },
    rules: { "no-unused-vars": ["error", { argsIgnorePattern: "^(_|\\$)$" }] },
  },
);
