fn main() {
    cachescape::programs::page();
}
