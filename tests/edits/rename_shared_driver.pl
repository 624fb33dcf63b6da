:- include(rename_shared_driver_driver).
task :- writeln(first).
