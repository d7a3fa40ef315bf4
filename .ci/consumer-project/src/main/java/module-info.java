module example {
    requires io.unheap;
}
