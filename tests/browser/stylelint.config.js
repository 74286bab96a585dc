export default {
  extends: ["stylelint-config-standard"],
  // Rules are grouped by component, and unrelated components share element names.
  rules: { "no-descending-specificity": null },
};
