:- ensure_loaded(hover_shared_driver_driver).
size(1).
