import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

export default defineConfig(js.configs.recommended, typescript.configs.strict, {
  // tsc knows each file's globals, and reports the names that are not defined.
  rules: { "no-undef": "off" },
});
