/** Defined by the script that wasm-bindgen writes for the worker. */
declare function wasm_bindgen(options: { module_or_path: string }): Promise<unknown>;

/** seal.sh defines this for the service worker: each file of the site, with its SHA-256. */
declare const RELEASE: [string, string][];
